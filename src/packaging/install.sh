#!/bin/sh
# Usage: install.sh install FOLDER-OF-BINARIES | uninstall
# install.mk runs this and sets the variables. One list serves both ways, so that they cannot drift apart.
set -eu
umask 022
action=$1 made=${2:-}
packaging=src/packaging
share=$PREFIX/share

for folder in "$PREFIX/" "$LIBDIR"; do
    case $folder in
    *[!A-Za-z0-9/._+@~-]*) fault='has a space or sign that pkg-config or systemd would misread' ;;
    /*) continue ;;
    *) fault='is not an absolute path' ;;
    esac
    echo "$action: '$folder' $fault; choose another PREFIX or LIBDIR" >&2
    exit 1
done

# place MODE SOURCE TARGET, where the mode `link` makes a symbolic link
place() {
    if [ "$action" = uninstall ]; then
        rm -f "$DESTDIR$3"
    elif [ "$1" = link ]; then
        ln -sfn "$2" "$DESTDIR$3"
    else
        install -D -m "$1" "$2" "$DESTDIR$3"
    fi
}

# place_tree TARGET FOLDER...: on removal, files that the user added stay, and so do their folders.
place_tree() {
    target=$1
    shift
    find "$@" -type f ! -name '.*' | while read -r file; do
        mode=644
        case $file in *.sh) mode=755 ;; esac
        place $mode "$file" "$target/$file"
    done
    [ "$action" = install ] || [ ! -d "$DESTDIR$target" ] || find "$DESTDIR$target" -type d -empty -delete
}

if [ "$action" = install ]; then
    sh $packaging/manual.sh "$made/drivekit" >"$made/drivekit.1"
    sed "s|/usr/local/bin/|$PREFIX/bin/|" $packaging/drivekit.service >"$made/drivekit.service"
    sed "s|@PREFIX@|$PREFIX|; s|@LIBDIR@|$LIBDIR|; s|^libdir=$PREFIX/|libdir=\${prefix}/|
         s|@VERSION@|$VERSION|; s|@API_LIBS@|$API_LIBS|" $packaging/drivekit.pc.in >"$made/drivekit.pc"
fi

place 755 "$made/drivekit" "$PREFIX/bin/drivekit"
place 644 "$made/libdrivekit.a" "$LIBDIR/libdrivekit.a"
place 644 "$made/libdrivekit.so" "$LIBDIR/libdrivekit.so.$VERSION"
place link "libdrivekit.so.$VERSION" "$LIBDIR/$SONAME"
place link "$SONAME" "$LIBDIR/libdrivekit.so"
place 644 "$made/drivekit.pc" "$LIBDIR/pkgconfig/drivekit.pc"
place 644 "$made/drivekit.so" "$LIBDIR/lua/5.4/drivekit.so"
for header in src/include/*.h; do
    place 644 "$header" "$PREFIX/include/${header##*/}"
done
place 644 "$made/drivekit.1" "$share/man/man1/drivekit.1"
place 644 $packaging/completion.bash "$share/bash-completion/completions/drivekit"
place 644 "$made/drivekit.service" "$PREFIX/lib/systemd/system/drivekit.service"
# shellcheck disable=SC2086 # one word for each folder
place_tree "$share/drivekit" $DATA_FOLDERS
place_tree "$share/doc/drivekit" README.md LICENSE docs

# The loader knows a system's library folders only through its cache.
if [ -z "$DESTDIR" ] && [ "$(id -u)" = 0 ]; then
    PATH=$PATH:/sbin ldconfig || echo "$action: ldconfig failed, so programs may not find $SONAME" >&2
fi
echo "drivekit $VERSION: ${action}ed under $DESTDIR$PREFIX"
