"""Times one fit of a frame. Usage: call.py DATA.csv METHOD"""

import json
import sys
import time

import pandas as pd

import marzipan

frame = pd.read_csv(sys.argv[1], float_precision="round_trip")
wall, cpu = time.perf_counter(), time.process_time()
fit = marzipan.smooth(frame, method=sys.argv[2], threads=1, quiet=True)
wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
print(json.dumps({"wall": wall, "cpu": cpu, "total": fit.to_pandas()["log_fitted"].sum()}))
