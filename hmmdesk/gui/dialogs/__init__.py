"""The dialogs. None of them opens in the correction loop."""
