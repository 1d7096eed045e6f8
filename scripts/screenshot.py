"""Make docs/screenshot.png from the running app. Needs Chromium on PATH.

python -m scripts.screenshot
"""

import io
from pathlib import Path

from PIL import Image

from benchmarks.pages import browsing

TARGET = Path(__file__).parents[1] / "docs" / "screenshot.png"


def main() -> None:
    with browsing() as (page, lessons):
        page.set_viewport_size({"width": 1200, "height": 805})
        page.goto(f"{lessons}index.ipynb?theme=light")
        page.locator("#figure-sending image").last.wait_for()
        page.wait_for_load_state("networkidle")
        image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    image.quantize(256, Image.Quantize.MEDIANCUT).save(TARGET, optimize=True)
    print(f"{TARGET}: {TARGET.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
