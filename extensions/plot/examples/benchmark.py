"""NumPy's side of benchmark.rs: prints its median time in milliseconds.

Usage: benchmark.py FORMULA POINTS RUNS
"""
import re
import statistics
import sys
import timeit

import numpy

formula, points, runs = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
x = numpy.linspace(-10, 10, points, endpoint=False)

# NumPy is slow at powers above 2, so it also gets them as products, and its better time counts.
products = re.sub(r"x\*\*(\d)", lambda power: "(" + "*".join("x" * int(power[1])) + ")", formula)
times = [timeit.repeat(form, globals={"x": x}, repeat=runs, number=1) for form in (formula, products)]
print(min(map(statistics.median, times)) * 1000)
