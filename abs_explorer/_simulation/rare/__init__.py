"""Error rates too small to count, on the AWGN channel.

A failure is of one of two kinds. Either the decoder returns a listed light codeword that is
likelier than the sent one, which ``floor`` measures by importance sampling, or it fails in any
other way, which ``splitting`` follows down. Splitting alone would miss the floor, whose failures
are too rare at the start to be among those that it follows.
"""
