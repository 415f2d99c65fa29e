#!/bin/sh
# Usage: manual.sh PROGRAM
# Prints the man page, made from the program's own help.
set -eu
program=$1

# Turns one help text into roff. Indented lines are tables or examples, and keep their layout.
roff() {
    text=$("$program" help "$@")
    # shellcheck disable=SC2016 # the backquotes are those of the help
    printf '%s\n' "$text" | sed 's/\\/\\e/g; s/-/\\-/g; s/`\([^`]*\)`/\\fB\1\\fR/g; s/'\''/\\(aq/g' | awk '
        function fill() { if (literal) print ".fi\n.RE\n.PP"; literal = 0 }
        /^Usage: / { print "\\fB" substr($0, 8) "\\fR"; next }
        /^ +\\-/ {
            sub(/^ +/, "")
            # A long option leaves only one space before its meaning.
            match($0, /^(\\-., )?\\-\\-[^ ]+( [A-Z][A-Za-z.=]* | [a-z]+\|[a-z|]+ )?/)
            meaning = substr($0, RLENGTH + 1)
            option = substr($0, 1, RLENGTH)
            sub(/^ +/, "", meaning)
            sub(/ $/, "", option)
            print ".TP\n\\fB" option "\\fR\n\\&" meaning
            listing = 1
            next
        }
        listing { print ".PP"; listing = 0 }
        /^  / { if (!literal) print ".RS 2\n.nf"; literal = 1; print "\\&" substr($0, 3); next }
        { fill() }
        /^$/ { print ".PP"; next }
        /^Exit status/ { print ".PP" }
        { print "\\&" $0 }
        END { fill() }'
}

version=$("$program" --version)
cat <<END
.TH DRIVEKIT 1 "" "$version" "User Commands"
.nh
.ad l
.SH NAME
drivekit \\- check and compile drive descriptions, and read and write drives
.SH SYNOPSIS
END
roff
echo '.SH COMMANDS'
for command in $("$program" help | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p'); do
    echo ".SS $command"
    roff "$command"
done
echo '.SH PROTOCOL OPTIONS'
roff protocols
cat <<'END'
.SH SEE ALSO
The manual and the examples are in \fIshare/doc/drivekit\fR under the installation's prefix.
END
