"""JupyterLab on a student's own copy of the notebooks."""

from pathlib import Path

from jupyterlab.labapp import LabApp

from . import environment, moved, network
from .course import start_page


def open_lab(folder: Path, *, port: int, open_browser: bool) -> None:
    """Run JupyterLab on loopback, with its own token, until it is shut down."""
    options = {
        "ServerApp.root_dir": folder.resolve(),
        "ServerApp.ip": network.LOOPBACK,
        "ServerApp.port": port,
        "ServerApp.port_retries": 0,
        "ServerApp.allow_root": True,  # containers often have no other user
        "ServerApp.open_browser": open_browser,
        "LabApp.open_browser": open_browser,
        "LabApp.default_url": f"/lab/tree/{start_page(folder)}",
        "ServerApp.jpserver_extensions": f"{moved.__name__}=True",
        # No outside requests: no news, update check or extension catalogue.
        "LabApp.news_url": None,
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "LabApp.extension_manager": "readonly",
        # For JupyterLab's "Render with Voila" button.
        "VoilaConfiguration.template": environment.TEMPLATE,
        "VoilaExecutor.skip_cells_with_tag": "worksheet",
    }
    with environment.jupyter_data(), environment.compiling():
        LabApp.launch_instance([f"--{name}={value}" for name, value in options.items()])
