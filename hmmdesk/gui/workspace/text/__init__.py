"""The running text and the table: their item model, layout, painting and views."""
