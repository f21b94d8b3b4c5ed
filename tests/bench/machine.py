"""What was compared: the machine, and the builds of the peers."""

import ctypes
import os
import re
import subprocess
from pathlib import Path

import flint


def flint_has_fast_transforms() -> bool:
    """FLINT's module fft_small is compiled only for AVX2 or NEON, and speeds up work modulo p."""
    paths = set(re.findall(r"/\S*libflint\S*", Path("/proc/self/maps").read_text()))
    return any(hasattr(ctypes.CDLL(path), "sd_fft_ctx_init_prime") for path in paths)


def description() -> str:
    processor = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", processor)
    vectors = [name for name in ("avx2", "avx512f") if re.search(rf"\b{name}\b", processor)]
    pari = subprocess.run(["gp", "--version-short"], capture_output=True, text=True, check=True)
    build = "with" if flint_has_fast_transforms() else "**without**"
    return (
        f"- Machine: {os.cpu_count()} cores of {model[1] if model else 'an unknown processor'}, "
        f"with {' and '.join(vectors) or 'no x86 vector extension'}.\n"
        f"- FLINT {flint.__FLINT_VERSION__} through python-flint {flint.__version__}, "
        f"built {build} its fast transforms.\n"
        f"- PARI/GP {pari.stdout.strip()}."
    )
