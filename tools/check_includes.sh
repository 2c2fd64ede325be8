#!/bin/bash
# Fails if the folders under explorer/ include each other in a circle, and shows the circle.
set -euo pipefail

cd "$(dirname "$0")/../explorer"
grep -o '^#include "[a-z_]*/' ./*/*.[ch] |
    sed -E 's|^\./([a-z_]*)/.*"([a-z_]*)/$|\1 \2|' | sort -u | tsort >/dev/null
