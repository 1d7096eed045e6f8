"""The course as a folder of plain files, with the engine in the reader's browser."""
