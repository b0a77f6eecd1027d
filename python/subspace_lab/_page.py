"""The lab's single HTML file, with a saved result inside."""

import json
from pathlib import Path

PAGE = Path(__file__).with_name("lab.html")
#: The limits of www/sources/limits.js on what a page can hold, for `auto` and for the other methods.
MOST_VALUES = 8_000_000
MOST_POINTS = {True: 250_000, False: 30_000}


def page_of(result: str, note: str | None, in_notebook: bool) -> bytes:
    if not PAGE.exists():
        raise FileNotFoundError("This copy was built without the page. Install a wheel, or build it with Node at hand.")
    saved = json.loads(result)
    dimension = saved["data"]["dimension"]
    count = len(saved["data"]["values"]) // dimension
    most = MOST_POINTS[saved["result"]["method"] == "auto"]
    if count > most or count * dimension > MOST_VALUES:
        cause = f"{count:,} points of dimension {dimension:,} are too many for a page"
        raise ValueError(f"{cause}, which holds {most:,} points and {MOST_VALUES:,} values. Fit on fewer.")
    saved.update(link=f"{saved['link']}&embed={int(in_notebook)}", note=note, notebook=in_notebook)
    # With every "<" escaped, no name can end the element or start another.
    text = json.dumps(saved, separators=(",", ":")).replace("<", "\\u003c")
    element = f'<script type="application/json" id="saved">{text}</script>\n'.encode()
    return PAGE.read_bytes().replace(b"<script>", element + b"<script>", 1)
