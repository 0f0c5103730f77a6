"""The plain first-order HMM: its tables, its trellis and Baum-Welch."""
