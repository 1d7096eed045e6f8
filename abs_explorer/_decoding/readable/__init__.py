"""The paper's decoders, with tracing."""
