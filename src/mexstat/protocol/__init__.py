"""What the engine and the constructions agree on."""
