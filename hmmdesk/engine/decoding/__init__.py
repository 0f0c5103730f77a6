"""Forward, backward and Viterbi in log space, and from scores to each word's tag."""
