#!/usr/bin/env bats
# examples/machines, through GNU parallel and an sshd of the test's own on loopback.
load ../helper

SCRIPTS=$ROOT/examples/machines/scripts
PATIENTS=$ROOT/examples/machines/patients.tsv

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    mkdir home bin
    ssh-keygen -q -t ed25519 -N '' -f host_key
    ssh-keygen -q -t ed25519 -N '' -f user_key
    # The far side has its own home, and a solver that notes each call and can be told to fail.
    cat >bin/far-capclust <<END
#!/bin/sh
echo "\$SSH_CONNECTION \$*" >>"$PWD/calls"
case "\$*" in *5:5*) [ ! -e "$PWD/broken" ] || exit 137 ;; esac
exec "$(command -v capclust)" "\$@"
END
    cat >login <<END
#!/bin/sh
cd "$PWD/home" && HOME=\$PWD PATH="$PWD/bin:$PATH" exec sh -c "\$SSH_ORIGINAL_COMMAND"
END
    chmod +x bin/far-capclust login
    [ "$(id -u)" != 0 ] || mkdir -p /run/sshd
    for port in $(shuf -i 20000-30000 -n 10); do
        /usr/sbin/sshd -f /dev/null -E "$PWD/sshd.log" -h "$PWD/host_key" -o "ListenAddress 127.0.0.1:$port" \
            -o "AuthorizedKeysFile $PWD/user_key.pub" -o "PidFile $PWD/sshd.pid" -o "ForceCommand $PWD/login" \
            -o 'StrictModes no' -o 'PasswordAuthentication no' -o 'KbdInteractiveAuthentication no' 3>&-
        for _ in {1..50}; do if [ -s sshd.pid ]; then break 2; else sleep 0.1; fi; done
    done
    echo "[127.0.0.1]:$port $(cat host_key.pub)" >known_hosts
    printf '%s\n' 'Host alpha beta' 'HostName 127.0.0.1' "Port $port" "IdentityFile $PWD/user_key" 'IdentitiesOnly yes' \
        "UserKnownHostsFile $PWD/known_hosts" 'BatchMode yes' >ssh_config
}

teardown_file() {
    kill "$(cat "$BATS_FILE_TMPDIR/sshd.pid")"
}

over_ssh() {
    HOME=$PWD "$SCRIPTS/over-ssh" --ssh "ssh -F $BATS_FILE_TMPDIR/ssh_config" -S alpha,beta
}

without_seconds() {
    mlr --tsv cut -x -f seconds "$1"
}

# The merged tables are those in "plan" and "summary".
merges_to_the_same() {
    "$SCRIPTS/merge"
    cmp plan out/plan.tsv
    diff <(without_seconds summary) <(without_seconds out/summary.tsv)
}

@test "split by key, the result is that of --by" {
    "$SCRIPTS/split" key region "$PATIENTS" far-capclust -k 3 --capacity 50
    over_ssh
    capclust -k 3 --capacity 50 --by region --summary summary "$PATIENTS" >plan
    merges_to_the_same
    [ "$(grep -c '^127.0.0.1 .* --by region' "$BATS_FILE_TMPDIR/calls")" = 4 ]
}

@test "split by k, a failed piece is rerun alone, and the result is the sweep's" {
    "$SCRIPTS/split" k '4 5 6' "$PATIENTS" far-capclust --effort 0.02
    touch "$BATS_FILE_TMPDIR/broken"
    run ! over_ssh
    run -1 "$SCRIPTS/merge"
    [ "$output" = 'merge: these pieces have no result: 2' ]
    rm "$BATS_FILE_TMPDIR"/{broken,calls}
    over_ssh
    [ "$(grep -o -- '-k [0-9:]*' "$BATS_FILE_TMPDIR/calls")" = '-k 5:5' ]
    capclust -k 4:6 --effort 0.02 --summary summary "$PATIENTS" >plan
    merges_to_the_same
}

@test "split by seed, the result is the best run's" {
    local solver=(grasp-part -k 9 --sizes equal --maximize --method grasp --restarts 1) best
    "$SCRIPTS/split" seed '1 2 3' "$PATIENTS" "${solver[@]}"
    over_ssh
    for seed in 1 2 3; do
        echo "$("${solver[@]}" -s $seed -p summary "$PATIENTS" | column_of objective) $seed"
    done | sort -gr >objectives
    [ "$(cut -d ' ' -f 1 objectives | uniq | wc -l)" = 3 ]
    best=$(head -n 1 objectives | cut -d ' ' -f 2)
    "${solver[@]}" -s "$best" --summary summary "$PATIENTS" >plan
    merges_to_the_same
}

@test "a piece whose search was ended by a signal has no result" {
    printf '%s\n' '#!/bin/sh' 'exec timeout --preserve-status 1 capclust "$@"' >hurried
    chmod +x hurried
    scatter 3000 >in
    "$SCRIPTS/split" seed 1 in "$PWD/hurried" -k 100 --capacity 31 -t 600
    run -143 "$SCRIPTS/solve" out/1
    [ "$("$SCRIPTS/pending")" = 1 ]
}

@test "there may be more pieces than open files, and than places in a job array" {
    mkdir slurm
    printf '%s\n' '#!/bin/sh' 'echo "MaxArraySize            = 16"' >slurm/scontrol
    cat >slurm/sbatch <<'END'
#!/bin/sh
while [ "$1" != --wrap ]; do [ "$1" != --array ] || last=${2#0-}; shift; done
[ "$last" -lt 16 ] || exit 1
for index in $(seq 0 "$last"); do SLURM_ARRAY_TASK_ID=$index sh -c "$2"; done
END
    chmod +x slurm/*
    scatter 150 | awk -v OFS='\t' '{ print NR == 1 ? "id" : "r" NR, $0, NR == 1 ? "key" : NR % 50 }' >in
    (ulimit -n 32 && "$SCRIPTS/split" key key in capclust -k 2 3>&-)
    PATH=$PWD/slurm:$PATH "$SCRIPTS/on-slurm"
    capclust -k 2 --by key --summary summary in >plan
    (ulimit -n 32 && merges_to_the_same)
}
