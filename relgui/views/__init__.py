"""The views beside the canvas. To add one, write a `View` and give it a `Tab`."""
