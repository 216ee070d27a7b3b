"""What one tab holds, free of widgets: the document, the jobs and their results."""
