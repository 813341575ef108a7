#!/usr/bin/env bats
# Distances that other programs have measured: pairs and matrices, in the input or beside it.
load ../helper

stops() {
    table 'name|demand' 'c|1' 'a|5' 'b|1'
}

@test "the headings of routing programs" {
    for names in 'start_vid|end_vid|agg_cost' 'from_index|to_index|time' 'from_id|to_id|travel_time_p50' 'IN_FID|NEAR_FID|NEAR_DIST' \
        'OriginOID|DestinationOID|Total_TravelTime' 'src|dst|km' 'id1|id2|distance' 'Var1|Var2|value' 'IncidentID|FacilityID|Total_Miles'; do
        table "seq|$names|departure_time" '1|1|2|7|9' '2|2|1|8|9' | silently distmat | is_table 'id|1|2' '1|0|7' '2|8|0'
    done
    table 'start|end|duration' '1|2|1' '5|9|4' >in
    warns 'in: no column is named as a coordinate, so these count: "start", "end", "duration"; choose with --columns' distmat in
}

@test "of several measures the likeliest is taken, with a warning" {
    table 'origin_id|destination_id|entry_cost|network_cost|total_cost' 'a|b|1|5|6' >in
    warns 'in: the distances are taken from "total_cost", and not from "entry_cost", "network_cost"; choose with -c distance=NAME' distmat in
    [ "$(column_of a <<<"$output")" = '0 6' ]
    [ "$(silently distmat -c distance=network_cost in | column_of a)" = '0 5' ]
}

@test "--no-route takes a number or a word" {
    for value in 99999 -1 unreachable 0; do
        table 'id|a|b' "a|0|$value" 'b|2|0' | silently distmat --no-route "$value" | is_table 'id|a|b' 'a|0|inf' 'b|2|0'
        table 'from|to|km' "a|b|$value" 'b|a|2' | silently distmat --no-route "$value" | is_table 'id|a|b' 'a|0|inf' 'b|2|0'
    done
    table 'from|to|km' 'a|b|none found' >in
    refuses 'in:2: column "km": "none found" is not a number; if it means that there is no route, name it with --no-route' distmat in
    six_rows >in
    warns '--no-route is for given distances, and changes nothing here' distmat --no-route -1 in
}

@test "--no-route may name empty cells and a value, and the greatest number is no distance" {
    table 'id|a|b|c' 'a|0|-1|NA' 'b|1|0|1.7976931348623157e308' 'c|1|1|0' |
        silently distmat --no-route -1 --no-route '' | is_table 'id|a|b|c' 'a|0|inf|inf' 'b|1|0|inf' 'c|1|1|0'
}

@test "rows with two ends and a place of their own" {
    table 'id|origin|destination|miles|shape' 'o1|A|B|3|POINT (700 0)' 'o2|B|C|4|POINT (703 4)' 'o3|A|C|5|POINT (700 1)' >in
    warns 'in: the rows are taken for pairs, though they have places too; choose with --columns, or with -c from=NAME -c to=NAME' distmat in
    [ "$(silently distmat -c xy=shape in | column_of o1)" = '0 5 1' ]
    table 'ORIG_FID|TARGET_FID|Shape_Length|POINT_X|POINT_Y' '1|1|40|0|0' '2|2|50|3|4' >in
    [ "$(silently distmat in | column_of 1)" = '0 5' ]
}

@test "where rows and sites are both numbered, the end that has just the sites is theirs" {
    table id 1 2 >sites
    table 'from|to|time' '1|1|10' '1|2|20' '1|3|95' '2|1|90' '2|2|80' '2|3|5' >in
    warns 'in: both ends have ids of sites, and the origins are taken for those; choose with -c from=ROWS -c to=SITES' capclust -k 2 --sites sites in
    [ "$(column_of distance <<<"$output")" = '10 20 5' ]
    table 'fid|demand' '3|1' '1|1' '2|1' >rows
    [ "$(silently capclust -k 2 --sites sites --distances in -c distances.from=to -c distances.to=from rows | column_of distance)" = '5 10 20' ]
}

@test "one way that stands for both is told of, where ways differ" {
    table 'from|to|km' 'a|b|1' 'b|a|2' 'a|c|3' 'b|c|4' 'c|b|4' >in
    warns 'in: only one way is given for 1 pair, such as "a" and "c"; the way back is taken for the same, unless it is listed as inf' distmat in
}

@test "two sets in pairs or in a matrix are told of" {
    table 'from|to|km' 'a|s|1' 'a|t|2' 'b|s|3' 'b|t|4' >in
    warns 'in: the origins and destinations look like two sets, as none is both, but count as one; if the destinations are sites, give them to capclust with --sites' distmat in
    table 'ID|1|2' '1|40|3' '2|2|38' >in
    warns 'in: the rows and columns look like two sets, as places are far from themselves, but count as one; if the columns are sites, give them to capclust with --sites' distmat in
}

@test "a column after a matrix is ordinary, unless it may have lost its row" {
    table 'id|a|b|c|d' 'a|0|3|4|5' 'b|3|0|5|4' 'c|4|5|0|3' >in
    refuses 'in: the table is nearly a distance matrix, but the column "d" has no row; if it holds points, give --columns' distmat in
    table 'id|a|b|c|staff' 'a|0|3|4|50' 'b|3|0|5|4' 'c|4|5|0|300' >in
    warns 'in: column "staff" names no row, and is taken for an ordinary one; moving it before the distances confirms that' distmat in
    table 'id|A|B|C|lat|lon' 'a|0|3|4|1|1' 'b|3|0|5|2|1' 'c|4|5|0|3|1' >in
    [ "$(distmat -q in | column_of a)" = '0 3 4' ]
    table 'id|a|b|note|demand' 'a|0|1|x|2' 'b|1|0|y|3' | silently capclust -k 1 -p groups | column_of load | grep -x 5
}

@test "--distances joins pairs or a matrix to the rows" {
    stops >in
    table 'InputID|TargetID|Distance' 'a|b|1' 'a|c|4' 'b|c|2' 'a|z|9' 'b|z|9' 'c|z|9' >pairs
    table 'id|b|a|c' 'a|1|0|4' 'b|0|1|2' 'c|2|4|0' >matrix
    for file in pairs matrix; do
        silently capclust -k 1 --weighted --distances $file in | is_table 'name|demand|group|center|distance' 'c|1|1|a|4' 'a|5|1|a|0' 'b|1|1|a|1'
        silently grasp-part -k 2 --distances $file in | has_groups 1 2 2
        silently distmat --bare --squared --distances $file in | is_table 'id|c|a|b' 'c|0|16|4' 'a|16|0|1' 'b|4|1|0'
    done
    table 'q|1' >>in
    refuses 'in:5: "q" is not in pairs; --missing skip leaves out 1 such row' capclust -k 1 --distances pairs in
    warns 'in:5: its distances are missing; 1 row is left out' capclust -k 2 --distances pairs --missing skip in
    has_groups 1 2 2 '' <<<"$output"
    [ "$(distmat -q --distances matrix --missing skip in | column_of id)" = 'c a b' ]
    refuses 'in: none of its ids, such as "1", is in pairs; name their column with -c id=NAME' capclust -k 1 --distances pairs -c id= in
    refuses 'give either --distances or --columns' grasp-part -k 1 --distances pairs --columns demand in
}

@test "--distances joins rows and sites, whichever way round" {
    stops >in
    table 'id|capacity' 's|5' 't|9' >sites
    table 'from|to|min' 'a|s|1' 'a|t|8' 'b|s|2' 'b|t|7' 'c|s|9' 'c|t|3' 'c|closed|1' >pairs
    table 'from|to|min' 's|a|1' 't|a|8' 's|b|2' 't|b|7' 's|c|9' 't|c|3' >back
    table 'stop|t|s' 'a|8|1' 'b|7|2' 'c|3|9' 'z|1|1' >matrix
    table 'site|a|b|c' 't|8|7|3' 's|1|2|9' >turned
    for file in pairs back matrix turned; do
        silently capclust -k 2 --sites sites --distances $file in | cut -f 4,5 | is_table 'center|distance' 't|3' 's|1' 't|7'
    done
    sed -i /c.s/d pairs
    warns 'pairs: no distance is given for 1 pair, such as "c" and the site "s"; it is taken for inf' capclust -k 2 --sites sites --distances pairs in
    table 'stop|t|s' 'a|8|1' 'b||2' 'c|3|9' >matrix
    warns "matrix:3: column \"t\": the distance is missing; 1 such cell is taken for inf, which --no-route '' confirms" capclust -k 2 --sites sites --distances matrix in
}

@test "pairs to sites keep --by and --start, and refuse two demands for one row" {
    table id s t >sites
    table 'day|from|to|km|now' 'mo|a|s|1|t' 'mo|a|t|2|t' 'tu|a|s|5|s' 'tu|a|t|4|s' >in
    capclust -k 1 --sites sites --by day --start now -p summary in | cut -f 1,4,9 | is_table 'day|objective|start_objective' 'mo|1|2' 'tu|4|5'
    table 'from|to|km|demand' 'a|s|1|2' 'a|t|2|3' >in
    refuses 'in:3: column "demand": "3" differs from the value in an earlier pair of the same row' capclust -k 1 --sites sites in
}
