from support.finished_workspaces import *  # noqa: F403
