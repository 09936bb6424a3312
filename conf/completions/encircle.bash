# shellcheck shell=bash
# The command itself knows the candidates.
_encircle() {
    local line=${COMP_LINE:0:COMP_POINT} words candidate
    read -ra words <<<"$line"
    [[ $line != *' ' ]] || words+=("")
    # Bash replaces only what follows a "=", which it hands over as $2.
    local kept=$((${#words[-1]} - ${#2}))
    COMPREPLY=()
    while IFS= read -r candidate; do
        if [[ $candidate == :files ]]; then
            compopt -o filenames 2>/dev/null
            mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -f -- "$2")
        else
            [[ $candidate != *= ]] || compopt -o nospace 2>/dev/null
            COMPREPLY+=("${candidate:kept}")
        fi
    done < <("$1" __complete "${words[@]:1}" 2>/dev/null)
}
complete -F _encircle encircle
