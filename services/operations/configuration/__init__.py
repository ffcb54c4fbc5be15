"""Changes to spacecraft and groups.
It owns what such a change does to the command sets that are open.
"""

from services.operations.configuration.approval import confirm_approval, decline_approval
from services.operations.configuration.groups import put_group, retire_group
from services.operations.configuration.spacecraft import put_spacecraft, retire_spacecraft

__all__ = ["confirm_approval", "decline_approval", "put_group", "put_spacecraft", "retire_group", "retire_spacecraft"]
