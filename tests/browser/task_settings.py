"""The settings that each lesson's tasks ask for, or that their answers are read from.

``TASK_SETTINGS[lesson][figure]`` lists settings, each made on top of the one before. A setting maps
the label of a control to its value, or the label of a button or a fold to ``CLICK``.
"""

from tests.browser.reader import wait_for_kernel

CLICK = object()
LAST = 10**6
"""The end of a slider."""
EPSILON = "Erasure probability ε"
COPY = "Copy the algorithm's swaps"

TASK_SETTINGS = {
    "start": {},
    "first_bits": {
        "price": [{"Copies of each bit": 14}],
        "chances": [{EPSILON: 0.2}],
        "growth": [{"Step": LAST}],
    },
    "polarization": {
        "split": [{"The parent's H": 0.2}],
        "equations": [{"Length n": "4", "Step": LAST}],
        "InformationSet": [{"Message bits k": 14}, {"Length n": "1024"}],
    },
    "encoding": {"Encoder": [{"Step": LAST, "All zeros": CLICK}]},
    "soft_decisions": {
        "llr": [{"Received value y": -0.3, "Noise σ": 0.5}],
        "by_hand": [{"The LLRs of x₁ to x₄": "-3, 2, 4, 1", "Step": 7}, {"Step": LAST}],
        "decibels": [{"Eb/N0 in dB": 3, "Rate": "1/2"}],
    },
    "list_decoding": {
        "final_list": [{"Frame": "B", "List size L": 6}, {"Frame": "C", "List size L": LAST}],
        "ListDecoder": [
            {"List size L": 1, "Step": LAST},
            {"Beside the tree": "The received values"},
        ],
    },
    "layers": {
        "hill": [{"A and B are bits": "2 and 3"}],
        "SwapGame": [{COPY: CLICK}, {"Length n": "32", EPSILON: 0.3, COPY: CLICK}],
    },
    "swap_scores": {
        "grid": [{"Child": "middle"}],
        "ledger": [{"The swap": "size 4, bits 2 and 3", "Step": LAST}],
    },
    "scaling": {
        "Scaling": [{"Fit from n": "2¹ = 2", "Fit up to n": "2⁶ = 64"}, {"The numbers": CLICK}],
    },
    "construction": {
        "two_outputs": [
            {"After output 1, the chance of a 1": 0.1, "After output 2, the chance of a 1": 0.3}
        ],
        "Construction": [{"Quantizer": "The paper's grid"}, {"Channel": "Erasures (BEC)"}],
    },
    "simulation": {
        "Simulation": [
            {"Unfold the workbench": CLICK, "Protection": "No CRC"},
            {"Codes": "Build my own", "Length n": "32", "CRC": "4 bits", "List size L": "4"},
        ],
    },
    "distance": {
        "neighbours": [{"Message bits k": 5}],
        "duel": [{"Distance w": 16, "Eb/N0 in dB": 3}],
        "trade": [{"Light rows traded": LAST}],
    },
    "better_codes": {
        "dynamic": [{"Step": LAST}],
        "ladder": [{"Size (n, k)": "(1024, 512)", "Step": LAST}],
        "designer": [{"Layers": "ABS+", "Checks": "Dynamic bits", "Check bits": "12"}],
    },
}


def make_setting(figure, setting):
    """Work the controls of a figure as a reader would, one after another."""
    for label, value in setting.items():
        if value is CLICK:
            figure.get_by_text(label, exact=True).click()
        else:
            _set(figure, label, value)
        wait_for_kernel(figure.page)


def _set(figure, label, value):
    if label == "Step":
        slider = figure.locator(".abs-stepper input")
        return slider.fill(str(min(value, int(slider.get_attribute("max")))))
    named = figure.page.get_by_text(label, exact=True)
    control = figure.locator(".abs-control:visible").filter(has=named)
    if control.locator("select").count():
        control.locator("select").select_option(label=value)
    elif control.locator("input").count():
        control.locator("input").fill(value)
        control.locator("input").blur()
    else:
        control.locator(".noUi-target").evaluate("(it, value) => it.noUiSlider.set(value)", value)
