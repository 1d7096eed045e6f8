"""Running the course: as a Voila app, in JupyterLab, or as a copy of its notebooks."""
