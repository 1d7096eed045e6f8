"""Reading and writing designs, codes and results. Nothing is ever unpickled."""
