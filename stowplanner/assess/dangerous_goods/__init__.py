"""What each dangerous substance asks for. `assess.segregation` measures the distances."""
