# Set POSTGRES_PASSWORD (letters and digits) and STATIONKEEPER_ADMIN_TOKEN, here or in .env, then:
#   docker compose up --build

x-stationkeeper: &stationkeeper
  build: .
  environment:
    STATIONKEEPER_DATABASE_URL: postgresql://stationkeeper:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}@postgres:5432/stationkeeper
    STATIONKEEPER_BROKER_URL: redis://redis:6379/0
    STATIONKEEPER_ADMIN_TOKEN: ${STATIONKEEPER_ADMIN_TOKEN:?set STATIONKEEPER_ADMIN_TOKEN}
  volumes:
    - kernel-cache:/home/stationkeeper
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  postgres:
    image: postgres:16
    environment:
      POSTGRES_USER: stationkeeper
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, stationkeeper]
      interval: 5s
      retries: 12

  redis:
    image: redis:7.2
    command: [redis-server, --maxmemory-policy, noeviction, --appendonly, "yes"]
    volumes:
      - redis:/data
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12

  migrate:
    <<: *stationkeeper
    command: [migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  api:
    <<: *stationkeeper
    command: [api, --host, 0.0.0.0, --port, "8000"]
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:8000/healthz').raise_for_status()"]
      interval: 10s
      start_period: 30s

  worker:
    <<: *stationkeeper
    command: [worker]
    healthcheck:
      test: [CMD, stationkeeper, worker-health]
      interval: 30s
      timeout: 20s
      start_period: 120s

volumes:
  postgres:
  redis:
  kernel-cache:
