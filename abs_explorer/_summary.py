"""The table that designs and codes show in Jupyter."""

from html import escape


def html_summary(title: str, facts: dict[str, object]) -> str:
    """A two-column table; every value is escaped."""
    rows = "".join(
        f'<tr><th style="text-align:left">{escape(name)}</th>'
        f'<td style="text-align:left">{escape(str(value))}</td></tr>'
        for name, value in facts.items()
    )
    return f"<table><caption><b>{escape(title)}</b></caption>{rows}</table>"
