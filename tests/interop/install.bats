#!/usr/bin/env bats
# The tools as users get them: from the tarball, from a clone, and from the package.
load ../helper

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    make -s -C "$ROOT" dist BUILD="$PWD"
    mkdir tarball
    tar -xzf allot-*.tar.gz --strip-components 1 -C tarball
    build tarball
}

build() {
    make -s -C "$1" CFLAGS=-O0
}

in_tarball() {
    make -s -C "$BATS_FILE_TMPDIR/tarball" "$@"
}

# With no other tools than those in this folder, under this prefix.
does_the_main_job() {
    six_rows >in
    env -i PATH="$1" /bin/sh -c "${2}distmat in | ${2}grasp-part -k 2 | ${2}planreport" | grep -q 'a, c, e'
}

@test "the tarball installs tools, pages and completion, and uninstalls them" {
    in_tarball install DESTDIR="$PWD/a stage" PREFIX=/opt/allot
    does_the_main_job "$PWD/a stage/opt/allot/bin"
    for folder in bin share/man/man1 share/bash-completion/completions; do
        diff <(basename -a "$ROOT"/src/tools/*/ | sort) <(find "a stage/opt/allot/$folder" -type f -printf '%f\n' | sed 's/\.1$//' | sort)
    done
    cmp "$ROOT/man/allot.7" 'a stage/opt/allot/share/man/man7/allot.7'
    in_tarball uninstall DESTDIR="$PWD/a stage" PREFIX=/opt/allot
    [ -z "$(find 'a stage' -type f)" ]
}

@test "another program's distmat is left alone, and a prefix gets around it" {
    mkdir bin
    echo EMBOSS >bin/distmat
    run -2 in_tarball install PREFIX="$PWD"
    [[ $output == *'bin/distmat is another program; give a TOOL_PREFIX, such as allot-'* ]]
    in_tarball uninstall PREFIX="$PWD"
    in_tarball install PREFIX="$PWD" TOOL_PREFIX=allot-
    [ "$(cat bin/distmat)" = EMBOSS ]
    does_the_main_job "$PWD/bin" allot-
    run -2 bin/allot-distmat --nonsense
    [ "$output" = 'allot-distmat: --nonsense is not an option; see allot-distmat --help' ]
    grep -qx '.Nm allot-distmat' share/man/man1/allot-distmat.1
    grep -qx 'complete .* allot-distmat' share/bash-completion/completions/allot-distmat
}

@test "a clone by URL builds and installs" {
    git -C "$BATS_FILE_TMPDIR/tarball" init -q
    git -C "$BATS_FILE_TMPDIR/tarball" add .
    git -C "$BATS_FILE_TMPDIR/tarball" -c user.name=test -c user.email=test@localhost commit -qm 'A release'
    git clone -q "file://$BATS_FILE_TMPDIR/tarball" clone
    build clone
    make -s -C clone install PREFIX="$PWD/installed"
    rm -rf clone
    does_the_main_job "$PWD/installed/bin"
}

@test "the package works, and dpkg keeps it from overwriting EMBOSS" {
    local dpkg=(env PATH="$PATH:/usr/sbin:/sbin" dpkg --root="$PWD/system" --log=/dev/null --force-not-root --force-depends)
    mkdir -p system/var/lib/dpkg/{info,updates} emboss/{DEBIAN,usr/bin}
    touch system/var/lib/dpkg/status
    in_tarball deb
    dpkg-deb -f "$BATS_FILE_TMPDIR"/tarball/build/*.deb Depends | grep -q libcsv
    lintian --fail-on error "$BATS_FILE_TMPDIR"/tarball/build/*.deb
    "${dpkg[@]}" -i "$BATS_FILE_TMPDIR"/tarball/build/*.deb
    does_the_main_job "$PWD/system/usr/bin"
    "${dpkg[@]}" -r allot

    printf '%s\n' 'Package: emboss' 'Version: 1' 'Architecture: all' 'Maintainer: test' 'Description: a stand-in' >emboss/DEBIAN/control
    echo EMBOSS >emboss/usr/bin/distmat
    dpkg-deb --build emboss
    "${dpkg[@]}" -i emboss.deb
    run ! "${dpkg[@]}" -i "$BATS_FILE_TMPDIR"/tarball/build/*.deb
    [[ $output == *'allot conflicts with emboss'* ]]
    in_tarball deb TOOL_PREFIX=allot-
    "${dpkg[@]}" -i "$BATS_FILE_TMPDIR"/tarball/build/*.deb
    does_the_main_job "$PWD/system/usr/bin" allot-
    [ "$(cat system/usr/bin/distmat)" = EMBOSS ]
}
