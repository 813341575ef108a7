#!/usr/bin/env bats
# distmat along roads.
# shellcheck disable=SC2154 # Bats sets output and stderr
load ../helper

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$BATS_TEST_DIRNAME"/synthetic/town.osm* .
    table 'id|lat|lon' 'a|0|0.001' 'b|0|0.003' 'c|0.002|0.002' 'd|-0.0005|0.001' >places
}

# A street of 1,112 m with these tags, beside a way round of three times that. The tags after -- are
# those of its middle node.
street() {
    local tags=('' '') at=0 tag
    for tag; do
        if [ "$tag" = -- ]; then at=1; else tags[at]+="<tag k='${tag%%=*}' v='${tag#*=}'/>"; fi
    done
    cat >street.osm <<END
<osm version="0.6"><node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="0.005">${tags[1]}</node>
<node id="3" lat="0" lon="0.01"/><node id="4" lat="0.01" lon="0.01"/><node id="5" lat="0.01" lon="0"/>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/>${tags[0]}</way>
<way id="2"><nd ref="3"/><nd ref="4"/><nd ref="5"/><nd ref="1"/><tag k="highway" v="residential"/></way></osm>
END
    table 'id|lat|lon' 'a|0|0' 'b|0|0.01' >ends
}

# For car, bike and foot: whether the street is open there (>), back (<), both (=) or neither (x).
is_open() {
    local expected=$1 travel
    shift
    street "$@"
    for travel in car bike foot; do
        distmat --net street.osm --travel $travel --long ends |
            awk 'NR > 1 { open = 2 * open + ($3 < 2) } END { printf "%s", substr("x<>=", open + 1, 1) }'
    done | diff <(printf %s "$expected") -
}

@test "classes of road and access tags decide who may pass" {
    is_open '===' highway=residential
    is_open 'xx=' highway=footway
    is_open 'x==' highway=footway bicycle=yes
    is_open 'xx=' highway=footway access=yes
    is_open 'x=x' highway=cycleway
    is_open '=xx' highway=trunk motorroad=yes
    is_open 'xxx' highway=construction
    is_open 'xxx' highway=service access=private
    is_open 'xx=' highway=service access=no foot=yes
    is_open 'x==' highway=track motor_vehicle=agricultural
    is_open '===' highway=track 'motor_vehicle=agricultural;destination'
    is_open '=x=' highway=service vehicle=no motorcar=yes
    is_open '=x=' highway=primary bicycle=use_sidepath
    is_open 'x==' route=ferry
    is_open '===' route=ferry motor_vehicle=yes
}

@test "one-way streets have their exceptions" {
    is_open '>>=' highway=residential oneway=yes
    is_open '<<=' highway=residential oneway=-1
    is_open '>==' highway=residential oneway=yes oneway:bicycle=no
    is_open '>==' highway=residential oneway=yes cycleway:left=opposite_lane
    is_open '>>=' highway=primary junction=roundabout
    is_open '>==' highway=primary oneway:motorcar=yes
    is_open '>==' highway=primary motor_vehicle:backward=no
    is_open '<==' highway=primary vehicle:forward=no bicycle:forward=yes
    is_open '>xx' highway=motorway
    is_open '=xx' highway=motorway oneway=no
    is_open 'xx=' highway=primary oneway=reversible
    is_open 'xx>' highway=footway oneway:foot=yes
}

@test "barriers stop some" {
    is_open 'x==' highway=service -- barrier=bollard
    is_open '===' highway=service -- barrier=bollard motor_vehicle=yes
    is_open '===' highway=service -- barrier=gate
    is_open 'xx=' highway=service -- barrier=gate access=private foot=yes
    is_open 'xxx' highway=service -- barrier=gate locked=yes
    is_open 'xx=' highway=service -- barrier=stile
}

@test "times follow maxspeed, in km/h and mph" {
    for case in 'maxspeed=60|67 67' 'maxspeed=30 mph|83 83' 'maxspeed=DE:urban|160 160' 'maxspeed:backward=50|160 80' \
        'maxspeed=walk|480 480'; do
        street highway=residential "${case%|*}"
        [ "$(distmat --net street.osm --unit s --round nearest --long ends | column_of distance)" = "${case#*|}" ]
    done
    [ "$(distmat --net street.osm --unit min --travel foot --digits 4 --long ends | column_of distance)" = '13.34 13.34' ]
}

@test "places join in the middle of a one-way street, and never a fragment" {
    silently distmat --net town.osm --unit m --round nearest --digits 3 places | cut -f 1,4- |
        is_table 'id|off_road|a|b|c|d' 'a|0|0|222|778|56' 'b|0|1112|0|556|1168' 'c|0|556|778|0|612' 'd|55.6|56|278|834|0'
    distmat --net town.osm --travel foot --unit m --round nearest --bare places | sed -n 2p | is_table 'a|0|222|334|56'
}

@test "PBF gives the same as XML, and a cut or corrupt file is refused" {
    cmp <(distmat --net town.osm --digits 17 places) <(distmat --net town.osm.pbf --digits 17 places)
    for file in town.osm town.osm.pbf; do
        head -c -20 $file >"cut-$file"
        { head -c -20 $file && printf '<<<<<<<<<<<<<<<<<<<<'; } >"bad-$file"
        for name in {cut,bad}-$file; do
            refuses "$name: the file is cut short or corrupt, or is not OpenStreetMap's XML or PBF with zlib; osmium cat may rewrite it" distmat --net "$name" places
        done
        refuses 'stdin: this is OpenStreetMap; give it to --net as a file whose name ends in .osm or .osm.pbf' \
            distmat --net - places <$file
    done
    gzip -k town.osm
    refuses 'town.osm.gz: unpack it first, or turn it into .osm.pbf with osmium cat' distmat --net town.osm.gz places
    cp town.osm.pbf town.osh.pbf
    refuses 'town.osh.pbf: this is a history, with roads that are gone; osmium time-filter takes one day from it' distmat --net town.osh.pbf places
    echo '<osm/>' >empty.osm
    refuses 'empty.osm: it has no roads for cars' distmat --net empty.osm places
}

@test "GIS nets have one-way streets and speeds" {
    table 'id|x|y' 'a|250|0' 'b|750|100' >flat
    table 'x1|y1|x2|y2|oneway|speed' '0|0|1000|0|yes|60' '1000|0|1000|-1000||30' '0|0|0|-1000|no|30' '0|-1000|1000|-1000|-1|30' >ends
    table 'WKT|ONEWAY|speed' 'LINESTRING (0 0,1000 0)|F|60' 'LINESTRING (1000 0,1000 -1000,0 -1000,0 0)|B|30' >wkt
    echo '{"type":"FeatureCollection","features":[
        {"type":"Feature","properties":{"oneway":true,"speed":60},"geometry":{"type":"LineString","coordinates":[[0,0],[1000,0]]}},
        {"type":"Feature","properties":{"speed":"30"},"geometry":{"type":"LineString","coordinates":[[0,0],[0,-1000],[1000,-1000],[1000,0]]}}]}' >json
    for net in ends wkt json; do
        [ "$(silently distmat --net $net --long flat | column_of distance)" = '600 3600' ]
        [ "$(silently distmat --net $net --long --unit s flat | column_of distance)" = '102 462' ]
        [ "$(silently distmat --net $net --long --travel foot --unit km flat | column_of distance)" = '0.6 0.6' ]
    done
    cut -f 1,2 wkt >slow
    warns 'slow: 4 of its 4 segments have no speed, and count as 30 km/h; name a column with -c net.speed=NAME' distmat --net slow --unit min flat
    sed s/yes/maybe/ ends >odd
    refuses 'odd:2: column "oneway": "maybe" is not yes, no or -1' distmat --net odd flat
    table 'x1|y1|x2|y2|oneway' '0|0|1000|0|yes' >one
    warns 'one: most of the net is one-way with no way back, so distances may be inf' distmat --net one --long flat
    [ "$(column_of distance <<<"$output")" = '600 inf' ]
    refuses 'json: -c names "way", but no feature has that property' distmat --net json -c net.oneway=way flat
    refuses 'json: -c names "kmh", but no feature has that property' distmat --net json -c net.speed=kmh --unit s flat
    table 'WKT|other_tags' 'LINESTRING (0 0,9 0)|' 'LINESTRING (9 0,1000 0)|x,"oneway"=>"yes"' >gdal
    sed s/oneway/one_way/ ends >spelt
    sed s/oneway/one_way/ json >spelt.json
    for net in gdal spelt spelt.json; do
        warns "$net: it seems to tell of one-way streets, but has no oneway, so all lead both ways; name a column with -c net.oneway=NAME, or read OpenStreetMap's own file" \
            distmat --net $net flat
        silently distmat --net $net -c net.oneway= flat
    done
}

@test "a net may cross the date line" {
    table 'lon1|lat1|lon2|lat2' '179.99|0|-179.99|0' >net
    table 'id|lat|lon' 'a|0|179.995' 'b|0|-179.995' | distmat --net net --long --digits 4 | is_table 'from|to|distance' 'a|b|1.112' 'b|a|1.112'
}

@test "pieces, long walks and other units bring a message" {
    table 'x1|y1|x2|y2' '0|0|1000|0' '500|-500|500|500' >crossing
    table 'id|x|y' 'a|0|0' 'b|500|400' >flat
    run -0 --separate-stderr distmat --net crossing --long flat
    [ "$(column_of distance <<<"$output")" = 'inf inf' ]
    [[ $stderr == *'the places lie on 2 pieces'*'between "a" and "b"'*'the net is in 2 pieces, and the largest has 50% of its length'* ]]
    table 'far|0.008|0.002' >>places
    warns 'places:6: "far" is 667 m from the nearest usable road; 1 place is over 500 m off the net' distmat --net town.osm places
    refuses 'town.osm: the net is in degrees, but the places have no lat and lon; name them with -c lat=NAME -c lon=NAME, or convert the net with ogr2ogr -t_srs' \
        distmat --net town.osm flat
    refuses 'crossing: the places are in degrees, but the net is not; convert it with ogr2ogr -t_srs EPSG:4326, or name other --columns' \
        distmat --net crossing places
    refuses '--travel goes with --net' distmat --travel foot places
    refuses 'a --unit of time goes with --net' distmat --unit min places
}

# bats test_tags=threads
@test "--nearest, --within and --to give cells of the whole matrix, on any number of threads" {
    distmat --net "$STREETS" --long --digits 17 --round floor -j 1 "$HOMES" >all
    distmat --net "$STREETS" --long --digits 17 --round floor -j 3 "$HOMES" | cmp - all
    distmat --net "$STREETS" --within 150 --round floor "$HOMES" | diff - <(awk 'NR == 1 || $3 <= 150' all)
    distmat --net "$STREETS" --nearest 2 --round floor "$HOMES" | sed 1d | sort >nearest
    sed 1d all | sort -s -k 1,1 -k 3,3n | awk '++seen[$1] <= 2' | sort | diff - nearest
    for count in 3 40; do
        head -$count "$HOMES" >few
        distmat --net "$STREETS" --to few --long --round floor -j 3 "$HOMES" | awk '$1 != $2' >some
        awk 'NR == FNR { is_few[$1]; next } FNR == 1 || $2 in is_few' few all | diff - some
    done
}

@test "--edges takes --to" {
    table 'from|to|length' 'a|b|2' 'b|c|3' >edges
    table id c a >ends
    distmat --edges --directed --to ends edges | is_table 'id|c|a' 'a|5|0' 'b|3|inf' 'c|0|inf'
    table z >>ends
    refuses 'ends:4: "z" is not in edges; --missing skip leaves out 1 such row' distmat --edges --to ends edges
}

@test "capclust takes the matrix, and netfac and planreport read OpenStreetMap" {
    table 'id|lat|lon' 'west|0.001|0' 'east|0.001|0.004' >depots
    distmat --net town.osm.pbf --unit min --to depots places | silently capclust --sites depots -k 1 | column_of center | grep -x 'east east east east'
    netfac --net town.osm.pbf --travel foot -k 2 places >plan
    silently planreport --net town.osm.pbf plan >page
    grep -q 'OpenStreetMap contributors' page
    grep -q 'Grey lines are the net' page
    grep -q 'not along the roads.*distmat --net' page
}

@test "the way to the road is not suggested for a demand" {
    table 'id|off_road|s' 'a|3|1' 'b|4|2' >walks
    table id s >sites
    silently capclust --model cover --max-distance 5 --sites sites walks
}
