# Sourced by postBuild and start. numba reuses its cache only for the very processor it compiled
# for, so both name a class of processors instead of letting it detect the model.

# The targets this machine can run, fastest first.
numba_targets() {
    if grep -qsw avx2 /proc/cpuinfo && grep -qsw bmi2 /proc/cpuinfo && grep -qsw fma /proc/cpuinfo
    then
        echo x86-64-v3
    fi
    echo generic
}

use_numba_target() {
    export NUMBA_CACHE_DIR="$HOME/.cache/abs-explorer" NUMBA_CPU_NAME="$1" NUMBA_CPU_FEATURES=""
    if [ "$1" = x86-64-v3 ]; then
        NUMBA_CPU_FEATURES=+avx2
    fi
}
