"""The app's six steps. Each has a file, whose ``show`` draws it on a screen."""
