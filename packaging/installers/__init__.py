"""Building the downloads. It runs on a bare Python, and installs its tools in the build folder."""
