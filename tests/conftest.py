from hypothesis import Phase, settings

settings.register_profile(
    "mexstat",
    phases=[Phase.generate] if __import__("os").environ.get("FAST") else list(Phase),
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
)
settings.load_profile("mexstat")
