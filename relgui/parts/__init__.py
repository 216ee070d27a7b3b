"""The fixed parts of the page around the canvas, and the widgets that views share."""
