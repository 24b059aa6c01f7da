"""Peers for the stepped early-warning walk: python3 peers.py numpy|numba|quantlib|limit

Reads a number of paths from each line of standard input, walks them and prints the estimate. The caller keeps the time.
"""
import ctypes, os, subprocess, sys, tempfile
from concurrent.futures import ThreadPoolExecutor
import numpy as np

STEPS = 120
DT = 10 / STEPS
M1, M2, S1, S2 = 0.0169 * DT, 0.0132 * DT, 0.0926 * DT**0.5, 0.0554 * DT**0.5
WARN, FLOOR, JUMP = -0.0513, -0.1054, 0.161


def numpy_walk():
    def run(n):
        rng = np.random.default_rng(1)
        x, warned, dead = np.zeros(n), np.zeros(n, bool), np.zeros(n, bool)
        for _ in range(STEPS):
            s = np.where(warned, S2, S1)
            d = np.where(warned, M2, M1) + s * rng.standard_normal(n)
            low = x + 0.5 * (d - np.sqrt(d * d + 2 * s * s * rng.standard_exponential(n)))
            hit = low <= np.where(warned, FLOOR, WARN)
            dead |= hit & warned
            x += d + JUMP * (hit & ~warned)
            warned |= hit
        return dead.mean()
    return run


def numba_walk():
    import numba

    @numba.njit(parallel=True, fastmath=True)
    def run(n):
        dead = 0
        for path in numba.prange(n):
            x, m, s, bar, warned = 0.0, M1, S1, WARN, False
            for _ in range(STEPS):
                y = x + m + s * np.random.standard_normal()
                gap = 2 * (x - bar) * (y - bar) / (s * s)
                if gap <= 0 or (gap < 20 and np.random.random() < np.exp(-gap)):
                    if warned:
                        dead += 1
                        break
                    y, m, s, bar, warned = y + JUMP, M2, S2, FLOOR, True
                x = y
        return dead / n
    return run


def quantlib_walk():
    """One barrier only: QuantLib has no switch at a warning level."""
    import QuantLib as ql
    today, days = ql.Date(1, 1, 2026), ql.Actual365Fixed()
    ql.Settings.instance().evaluationDate = today
    process = ql.BlackScholesProcess(
        ql.QuoteHandle(ql.SimpleQuote(100)), ql.YieldTermStructureHandle(ql.FlatForward(today, 0.005, days)),
        ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), 0.03, days)))

    def run(n):
        option = ql.BarrierOption(ql.Barrier.DownOut, 90, 0, ql.PlainVanillaPayoff(ql.Option.Call, 95), ql.EuropeanExercise(today + 3650))
        option.setPricingEngine(ql.MCBarrierEngine(process, "pr", timeSteps=STEPS, requiredSamples=n, seed=1))
        return option.NPV()
    return run


def limit_walk():
    """Hand-vectorised native C on every core."""
    lanes = 16 if "avx512f" in open("/proc/cpuinfo").read() else 8
    with tempfile.TemporaryDirectory() as folder:
        so = os.path.join(folder, "limit.so")
        subprocess.run(["gcc", "-O3", "-march=native", "-ffp-contract=fast", f"-DLANES={lanes}", "-shared", "-fPIC",
                        os.path.join(os.path.dirname(__file__), "limit.c"), "-o", so], check=True)
        walk = ctypes.CDLL(so).walk
    walk.restype, cores = ctypes.c_double, os.cpu_count()

    def run(n):
        with ThreadPoolExecutor(cores) as pool:
            return sum(pool.map(lambda i: walk(i * (n // cores), n // cores, STEPS), range(cores))) / n
    return run


if __name__ == "__main__":
    walk = {"numpy": numpy_walk, "numba": numba_walk, "quantlib": quantlib_walk, "limit": limit_walk}[sys.argv[1]]()
    for line in sys.stdin:
        print(walk(int(line)), flush=True)
