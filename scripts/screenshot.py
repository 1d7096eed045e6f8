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
        page.set_viewport_size({"width": 1280, "height": 680})
        page.goto(f"{lessons}index.ipynb?theme=light#figure")
        page.locator(".abs-canvas > svg").nth(1).wait_for()
        page.add_style_tag(content=".prose { visibility: hidden; }")
        page.wait_for_function("() => scrollY > 0")
        image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    image.quantize(256, Image.Quantize.MEDIANCUT).save(TARGET, optimize=True)
    print(f"{TARGET}: {TARGET.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
