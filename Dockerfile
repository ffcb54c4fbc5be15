FROM python:3.11-slim

COPY . /src
RUN pip install --no-cache-dir --constraint /src/requirements.txt /src \
    && rm -rf /src \
    && useradd --create-home --uid 10001 stationkeeper

USER stationkeeper
WORKDIR /home/stationkeeper
EXPOSE 8000
ENTRYPOINT ["stationkeeper"]
CMD ["api", "--host", "0.0.0.0"]
