"""The running text: its item model, layout, painting and view."""
