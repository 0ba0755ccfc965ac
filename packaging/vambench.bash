# Bash completion for vambench. Commands, options and methods come from the program itself.

# _vambench_choices PROGRAM OPTION: the values that the option takes, if they are few.
_vambench_choices() {
    case $2 in
    --method | --methods)
        "$1" methods | sed -n 's/^\([a-z][a-z0-9-]*\)\( .*\)\{0,1\}$/\1/p'
        [[ $2 == --method ]] || echo all
        ;;
    --by) echo case method ;;
    --decimal) echo point comma ;;
    --family) echo uniform euclidean squared assignment unbalanced ;;
    --format) echo csv plain dimacs ;;
    --input-format) echo csv plain dimacs assignment ;;
    --labels) echo none rows columns both ;;
    --margins) echo bottom-right top-left top-right bottom-left ;;
    --pivot) echo dantzig fast ;;
    --scan) echo incremental full ;;
    --separator) echo comma semicolon tab bar space ;;
    --suite) echo paper unbalanced scaling ;;
    esac
}

_vambench() {
    local program=${1/#\~\//$HOME/} word=$2 option=$3 command=${COMP_WORDS[1]} listed="" words
    # Bash splits --option=value in three.
    [[ $option != = ]] || option=${COMP_WORDS[COMP_CWORD - 2]}

    if ((COMP_CWORD == 1)); then
        words="$("$program" --help | sed -n 's/^  \([a-z]\{1,\}\)  .*/\1/p') --help --version"
    elif [[ $word == -* ]]; then
        words=$("$program" "$command" --help | sed -n 's/^  \(-.,\|   \) \(--[a-z-]*\).*/\2/p')
    else
        words=$(_vambench_choices "$program" "$option")
        [[ $option != --methods || $word != *,* ]] || listed=${word%,*},
    fi 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -P "$listed" -W "$words" -- "${word#"$listed"}")
}

# Where it offers nothing, Bash completes file names.
complete -o default -F _vambench vambench
