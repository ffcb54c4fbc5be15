"""The stationkeeper command and the supervisor of the embedded stack."""

import os

# The matrices are small and the workers are processes, so BLAS threads would only fight each other,
# and they must not exist before a fork. This has to be set before NumPy is imported.
for _name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(_name, "1")
