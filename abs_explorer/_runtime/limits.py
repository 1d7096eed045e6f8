"""The largest inputs accepted. Anything larger is refused before memory is allocated."""

MAX_N = 2**22
"""Code length on the BEC, and in files."""

MAX_QUANTIZED_N = 2**16
"""Code length when constructing for any other channel."""

MAX_MATRIX_N = 2**14
"""Code length for a dense generator matrix, dynamic bits, rate matching or systematic encoding."""

MAX_LINEAR_N = 2**12
MAX_LINEAR_ROWS = 2**14
"""Columns and rows of a matrix that is turned into a code."""

MAX_REPEATS = 64
"""Times that one bit of a mother codeword is sent."""

MAX_TRACE_N = 256
MAX_TRACE_LIST = 256

MAX_LIST = 2**16
MAX_LIST_TIMES_N = 2**25
"""A decoder holds 16 to 32 bytes for each path and position."""

MAX_BATCH_VALUES = 2**29
"""Frames times n in one call of ``encode``, ``decode`` or ``transmit``."""

MAX_MU = 10**6
MAX_MU_TIMES_N = 2**30
MAX_CHANNEL_OUTPUTS = 2**16

MAX_FILE_BYTES = 2**28
MAX_FILE_LINES = MAX_N + 100
"""Not counting blank ones. A construction file has one for each position and each layer."""

MAX_FILE_NUMBERS = 2 * MAX_N
"""In a sequence or a mask with its ranks, and in one array of a binary file."""

MAX_TABLE_CELLS = 100_000
"""In a plain table of error rates."""

MAX_FRAMES = 10**15 - 1
"""Frame numbers stay within the 15 digits that a spreadsheet keeps."""

MAX_SEED = 2**32 - 1
MAX_WORKERS = 1024
MAX_POINTS = 1000
MAX_LABEL = 200

MAX_SPECTRUM_N = 2**16
"""Code length in a search for light codewords, which holds about 20 n log2 n bytes a thread."""

MAX_LIGHT_WORD_BITS = 2**30
"""Words times n that ``light_words`` returns."""

MAX_RUNS = 1500
"""Independent runs of one estimate. They must fit a spreadsheet's cell."""

MAX_OPTIMIZED_N = 2**13
