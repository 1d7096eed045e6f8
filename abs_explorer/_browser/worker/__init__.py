"""The Python that runs a page inside the browser, in the place of Voila's kernel."""

from .absent import stand_in

stand_in()  # before ``page`` imports the widget libraries
