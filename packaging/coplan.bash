# Bash completion for coplan and its daemons. The words come from the programs' own --help.
# shellcheck shell=bash

_coplan() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=
    local -a command=("${1/#\~/$HOME}")
    if [[ ${1##*/} == coplan ]] && ((COMP_CWORD > 1)); then
        command+=("${COMP_WORDS[1]}")
    fi

    if [[ $current == -* ]]; then
        words=$("${command[@]}" --help 2>/dev/null | grep -oE -- '--[a-z][a-z-]*' | sort -u)
    elif [[ ${1##*/} == coplan ]] && { ((COMP_CWORD == 1)) || [[ $previous == help ]]; }; then
        words=$("${command[0]}" --help | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p')
    else
        case $previous in
        --example) words=$("${command[0]}" init --list 2>/dev/null) ;;
        --disclosure) words='strict joint-cost' ;;
        --publish) words='nothing totals plan' ;;
        --sign) words='yes ask unless-worse-off no' ;;
        import) words='pypsa psse matpower matgas gaspowermodels' ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _coplan coplan coplan-coordinator coplan-electricity coplan-gas
