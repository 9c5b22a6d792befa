"""The exact value of a q-series: products, theta series, their normal form and fast expansion."""
