# Bash completion for drivekit. Commands and options come from the program's own help.

_drivekit_words() {
    local program=$1 current=$2 previous=$3 command=${COMP_WORDS[1]} help
    if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
        "$program" help | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p'
        if ((COMP_CWORD == 1)); then echo help --help --version; else echo protocols; fi
        return
    fi
    help=$("$program" help "$command") || return
    if [[ $current == -* ]]; then
        [[ $help == *'help protocols'* ]] && help+=$'\n'$("$program" help protocols)
        sed -n 's/^  \(-., \|    \)\(--[a-z0-9-]*\).*/\2/p' <<<"$help"
    elif [[ $previous == --bus ]]; then
        echo sim socketcan: slcan: socketcand: serial: tcp: server:
    elif ((COMP_CWORD == 2)); then
        # The verbs of a usage line such as `files ls|get|put|rm`, and the rows under "Formats:".
        sed -n '1s/^Usage: drivekit [a-z]* \([a-z-]*|[a-z|-]*\).*/\1/p
                /^Formats:/,/^$/s/^  \([a-z, -]*[a-z]\)  .*/\1/p' <<<"$help" | tr '|,' '  '
    fi
}

_drivekit() {
    mapfile -t COMPREPLY < <(compgen -W "$(_drivekit_words "${1/#\~\//$HOME/}" "$2" "$3" 2>/dev/null)" -- "$2")
    if [[ ${COMPREPLY[0]-} == *: ]]; then
        compopt -o nospace 2>/dev/null
    fi
    return 0
}

# Where nothing is offered, bash completes file names.
complete -o default -F _drivekit drivekit
