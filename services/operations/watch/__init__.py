"""How the service tells people and programs what has happened.
It owns alerts, events and webhooks.
"""

from services.operations.watch.alerts import (
    Alert,
    AlertKind,
    Concerning,
    acknowledge_alert,
    alert_of_maneuvers,
    close_alert,
    close_alert_about,
    list_alerts,
    raise_alert,
    reword_alert,
)
from services.operations.watch.events import emit, events_since
from services.operations.watch.webhooks import (
    Delivery,
    NewWebhook,
    Webhook,
    WebhookWithSecret,
    create_webhook,
    delete_webhook,
    deliver_due,
    has_deliveries,
    list_deliveries,
    list_webhooks,
)

__all__ = [
    "Alert", "AlertKind", "Concerning", "Delivery", "NewWebhook", "Webhook", "WebhookWithSecret", "acknowledge_alert",
    "alert_of_maneuvers", "close_alert", "close_alert_about", "create_webhook", "delete_webhook", "deliver_due", "emit",
    "events_since", "has_deliveries", "list_alerts", "list_deliveries", "list_webhooks", "raise_alert", "reword_alert",
]  # fmt: skip
