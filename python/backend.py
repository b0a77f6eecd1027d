"""The build backend. It puts the lab's page into the package, and leaves all else to maturin."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import maturin

SCRIPT = Path("scripts/build-page.js")

get_requires_for_build_wheel = maturin.get_requires_for_build_wheel
get_requires_for_build_editable = maturin.get_requires_for_build_editable
get_requires_for_build_sdist = maturin.get_requires_for_build_sdist
prepare_metadata_for_build_wheel = maturin.prepare_metadata_for_build_wheel
prepare_metadata_for_build_editable = maturin.prepare_metadata_for_build_editable


def build_page() -> None:
    """A source archive has the page already, and no script to build it."""
    node = shutil.which("node")
    if not SCRIPT.exists() or os.environ.get("SUBSPACE_LAB_PAGE") == "0":
        return
    if node is None:
        print("Node is missing, so the page is not built. All but explore() and to_html() will work.", file=sys.stderr)
    elif subprocess.run([node, str(SCRIPT)], check=False).returncode != 0:
        sys.exit("The page could not be built. Mend the fault above, or set SUBSPACE_LAB_PAGE=0 to do without it.")


def build_wheel(*arguments: Any, **keywords: Any) -> str:
    build_page()
    return maturin.build_wheel(*arguments, **keywords)


def build_editable(*arguments: Any, **keywords: Any) -> str:
    build_page()
    return maturin.build_editable(*arguments, **keywords)


def build_sdist(*arguments: Any, **keywords: Any) -> str:
    build_page()
    return maturin.build_sdist(*arguments, **keywords)
