#!/usr/bin/env bats
# What must not change a result, and what users of similar programs have seen change it.
load ../helper

SHOPS=$ROOT/examples/recipes/accounts.tsv
PARTS=$ROOT/examples/recipes/parts.tsv

# Multiplies these columns by a power of two, which is exact.
scaled() {
    awk -v power="$1" -v columns="$2" 'BEGIN { FS = OFS = "\t"; count = split(columns, column, " ") }
        NR > 1 { for (c = 1; c <= count; c++) $column[c] = sprintf("%.17g", $column[c] * 2 ^ power) } 1' "$3"
}

jobs_on() {
    printf '%s\n' "grasp-part -k 8 --sizes "{equal,10:30,'equal --maximize'}" $1" \
        "capclust -k 8 --capacity 60 --model "{median,diameter,centroid}" $1" \
        "netfac -k 5 --capacity 100 --net net --metric "{euclidean,manhattan}" $1"
}

write_net() {
    table 'x1|y1|x2|y2' '0|5|60|12' '10|0|15|35' '5|28|55|25' '50|0|45|35' >"$1"
}

@test "scaling by 2^-30 or 2^30 gives the same plan" {
    write_net roads
    for power in 0 -30 30; do
        scaled $power '2 3' "$SHOPS" >shops
        scaled $power '1 2 3 4' roads >net
        scaled $power 2 "$PARTS" >parts
        { jobs_on shops && printf '%s\n' 'kcenter-line -k 7 --alpha 1.05 '{,--relative,--bounded,'--bounded --overlap'}' parts'; } |
            while read -ra job; do "${job[@]}" -q --effort 0.02 | column_of group; done >"groups$power"
        pareto --columns x,y --rank shops | column_of rank >>"groups$power"
    done
    [ "$(grep -c '^[0-9]' groups0)" = 13 ]
    cmp groups0 groups-30
    cmp groups0 groups30
}

# bats test_tags=threads
@test "the number of threads changes no result" {
    write_net net
    scatter 1500 | awk 'NR > 1 { $0 = $1 / 16 "\t" $2 / 28 } 1' >many
    scatter 60000 | paste - <(scatter 60001 | sed '1s/.*/z\tw/; 2d') >vectors
    awk 'BEGIN { print "product\tbranch\tsize\tday\tsold" } NR > 1 { print $1 % 40, $2, $3 % 5 + 36, $4 % 90, 1 }' OFS='\t' vectors >sales
    {
        jobs_on "$SHOPS"
        jobs_on many | sed 's/-k 8 --capacity 60/-k 50 --capacity 32/; s/-k 5 --capacity 100/-k 40 --capacity 40/; s/-k 8 --sizes 10:30/-k 90/'
        printf '%s\n' 'lotfit -k 4 --total 5% --per-size 0:20 many' "kcenter-line -k 9 --alpha 1.2 --bounded $PARTS"
    } | sed 's/$/ --effort 0.01/' >list
    printf '%s\n' 'distmat many' 'distmat --nearest 3 many' 'pareto --rank vectors' 'pareto vectors' 'lotdemand --sell-through 80 sales' >>list
    while read -ra job; do
        "${job[@]}" -q -j 1 >one
        "${job[@]}" -q -j 3 >three
        cmp one three
    done <list
}

@test "a limit that does not bind changes no plan" {
    write_net net
    same() {
        # shellcheck disable=SC2086 # lists of words
        cmp <($1 --effort 0.05 | column_of group) <($1 $2 --effort 0.05 | column_of group)
    }
    same "grasp-part -k 5 $SHOPS" '--sizes 1:160'
    same "capclust -k 5 $SHOPS" '--capacity 1000'
    same "netfac -k 5 --net net $SHOPS" '--capacity 1000'
    same "kcenter-line -q -k 5 --alpha 0 $PARTS" '--bounded'
    same "lotfit -k 3 --columns x,demand $SHOPS" '--total 0:1000000 --multiplier 1:1000 --lot-size 1:6'
}

@test "size limits hold for every seed" {
    for seed in {1..25}; do
        grasp-part --sizes 3,5:6,40:45,50:90 -s "$seed" --effort 0.002 -p groups "$CITIES" | column_of count |
            awk '{ exit !($1 == 3 && $2 >= 5 && $2 <= 6 && $3 >= 40 && $3 <= 45 && $4 >= 50 && $4 <= 90) }'
        capclust -k 7 --capacity 63 -s "$seed" --effort 0.002 -p groups "$SHOPS" | awk 'NR > 1 { over += $3 > 63 } END { exit over || NR < 2 }'
    done
}

@test "equal prices share a group, and equal rows a fate on every path through pareto" {
    seq 300 | awk 'BEGIN { print "price" } { print $1 * $1 % 23 + 1 }' >prices
    for options in '' '--alpha 1.2' '--bounded --alpha 1.05' --relative; do
        # shellcheck disable=SC2086 # a list of words
        [ "$(kcenter-line -q -k 5 $options prices | cut -f 1,2 | sort -u | wc -l)" = "$(sort -u prices | wc -l)" ]
    done
    seq 30000 | awk 'BEGIN { print "a\tb\tc\td\te" } { n = $1 % 3; print n, 2 - n + ($1 % 2), n, n, n }' OFS='\t' >rows
    for columns in a,b a,b,c a,b,c,d,e; do
        [ "$(pareto --min $columns rows | wc -l) $(pareto --min $columns --unique rows | wc -l)" = '15001 4' ]
        pareto --min $columns --rank rows | grep -P '\t1$' | cut -f 1-5 | cmp - <(pareto --min $columns rows | tail -n +2)
    done
}

@test "swapped latitudes and longitudes are noticed, where they can be" {
    sed '1s/lat\tlon/lon\tlat/' "$CITIES" >all
    awk 'NR == 1 || $NF > -90' all >east
    for tool in distmat 'grasp-part -k 2' 'capclust -k 2'; do
        # shellcheck disable=SC2086 # a list of words
        refuses 'all:3: column "lat": "-118.4068" is no latitude; are latitude and longitude swapped?' $tool all
        # shellcheck disable=SC2086
        warns 'east: most places are near a pole; are latitude and longitude swapped?' $tool east
    done
}
