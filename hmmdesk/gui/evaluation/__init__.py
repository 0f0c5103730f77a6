"""Progress, the confusion matrix and the learning curve."""
