"""Drawings of circuits that several lessons share: their wires, copies and LLRs."""
