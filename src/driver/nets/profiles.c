#include "profiles.h"

#include "base/options.h"

// A list has commas between its words. Speeds are in km/h.
typedef struct {
    const char *highways;
    double speed;
    bool needs_leave; // closed, unless a tag for this traveller opens it
} RoadClass;

typedef struct {
    const char *access_keys[5]; // the most specific first
    RoadClass classes[12];
    const char *barriers;       // that stop it, unless a tag for it says otherwise
    const char *oneway_keys[3]; // its own, which overrule `oneway`
    bool is_vehicle;            // which keeps to one-way streets
    bool has_motor;             // and so drives at `maxspeed`, and on a `motorroad`
    bool uses_contraflow;       // cycleway=opposite and the like
} Profile;

static const Profile CAR = {
    .access_keys = {"motorcar", "motor_vehicle", "vehicle", "access"},
    .classes = {{"motorway", 100, false},
                {"trunk", 75, false},
                {"primary", 60, false},
                {"secondary,motorway_link", 50, false},
                {"tertiary,trunk_link,primary_link", 40, false},
                {"unclassified,secondary_link,tertiary_link", 35, false},
                {"residential,road", 25, false},
                {"service", 15, false},
                {"living_street,track", 10, false},
                {"pedestrian,path,footway,cycleway,bridleway,busway", 10, true}},
    .barriers =
        "bollard,block,chain,cycle_barrier,motorcycle_barrier,stile,kissing_gate,turnstile,"
        "full-height_turnstile,bus_trap,sump_buster,jersey_barrier,planter,log,debris,wall,fence",
    .oneway_keys = {"oneway:motorcar", "oneway:motor_vehicle"},
    .is_vehicle = true,
    .has_motor = true};

static const Profile BIKE = {
    .access_keys = {"bicycle", "vehicle", "access"},
    .classes =
        {{"trunk,trunk_link,primary,primary_link,secondary,secondary_link,tertiary,tertiary_link,"
          "unclassified,residential,road,cycleway",
          15, false},
         {"living_street,service,track,path", 12, false},
         {"steps", 2, false},
         {"pedestrian,footway,bridleway,busway,motorway,motorway_link", 10, true}},
    .barriers = "stile,kissing_gate,turnstile,full-height_turnstile,wall,fence",
    .oneway_keys = {"oneway:bicycle"},
    .is_vehicle = true,
    .uses_contraflow = true};

static const Profile FOOT = {
    .access_keys = {"foot", "access"},
    .classes =
        {{"trunk,trunk_link,primary,primary_link,secondary,secondary_link,tertiary,tertiary_link,"
          "unclassified,residential,road,living_street,service,track,path,pedestrian,footway,"
          "platform,corridor",
          5, false},
         {"steps", 2.5, false},
         {"cycleway,bridleway,busway,motorway,motorway_link", 5, true}},
    .barriers = "wall,fence",
    .oneway_keys = {"oneway:foot"}};

static const Profile *const PROFILES[] = {[BY_CAR] = &CAR, [BY_BIKE] = &BIKE, [ON_FOOT] = &FOOT};

static const char
    OPEN[] = "yes,designated,permissive,official,destination,delivery,customers,dismount",
    CLOSED[] = "no,private,agricultural,forestry,military,emergency,psv,bus,permit,use_sidepath";
static const double FERRY_SPEED = 10, KM_PER_MILE = 1.609344;

// Empty if the tag is not there.
static Text value_of(Tags tags, const char *key)
{
    for (const readosm_tag *tag = tags.items; tag < tags.items + tags.count; tag++)
        if (tag->key && tag->value && strcmp(tag->key, key) == 0)
            return text_of(tag->value);
    return text_of("");
}

static bool has_tag(Tags tags, const char *key, const char *values)
{
    const Text value = value_of(tags, key);
    return value.length > 0 && text_is_among(value, values);
}

typedef enum { UNSTATED, DENIED, GRANTED, GRANTED_TO_ALL } Access;

// A value may list several, such as "agricultural;destination".
static Access access_for(const Profile *profile, Tags tags)
{
    for (const char *const *key = profile->access_keys; *key; key++) {
        bool is_closed = false;
        for (Text rest = value_of(tags, *key), value;
             rest.length > 0 && text_next_item(&rest, ';', &value);) {
            if (text_is_among(value, OPEN))
                return text_is_among(text_of(*key), "access,vehicle") ? GRANTED_TO_ALL : GRANTED;
            is_closed |= text_is_among(value, CLOSED);
        }
        if (is_closed)
            return DENIED;
    }
    return UNSTATED;
}

// 0 if it is closed.
static double speed_of_class(const Profile *profile, Tags tags, bool is_ferry)
{
    const Text highway = value_of(tags, "highway");
    const Access access = access_for(profile, tags);
    if (access == DENIED || (profile->has_motor && has_tag(tags, "area", "yes")))
        return 0;
    if (is_ferry)
        return profile->has_motor && access != GRANTED ? 0 : FERRY_SPEED;
    const bool is_for_motors = !profile->has_motor && has_tag(tags, "motorroad", "yes");
    for (const RoadClass *own = profile->classes; own->highways; own++)
        if (text_is_among(highway, own->highways))
            return (own->needs_leave || is_for_motors) && access != GRANTED ? 0 : own->speed;
    return 0;
}

// Such as "50" or "30 mph". For words such as "signals" or "DE:urban", the other speed holds.
static double speed_limit(Tags tags, const char *key, double otherwise)
{
    Text value = text_trim(value_of(tags, key));
    const double unit = text_take_suffix(&value, "mph") ? KM_PER_MILE : 1;
    double speed = 0;
    text_take_suffix(&value, "km/h");
    if (text_is_among(value, "walk"))
        return WALKING_SPEED;
    return value.length > 0 && plain_number_parse(text_trim(value), &speed) && speed >= 1
               ? unit * speed
               : otherwise;
}

static bool has_contraflow(Tags tags)
{
    static const char *const KEYS[] = {"cycleway", "cycleway:left", "cycleway:right",
                                       "cycleway:both"};
    for (size_t k = 0; k < LENGTH(KEYS); k++)
        if (has_tag(tags, KEYS[k], "opposite,opposite_lane,opposite_track,opposite_share_busway"))
            return true;
    return has_tag(tags, "cycleway:left:oneway", "-1,no") ||
           has_tag(tags, "cycleway:right:oneway", "-1,no");
}

static Text oneway_for(const Profile *profile, Tags tags)
{
    const Text general = value_of(tags, "oneway");
    Text own = text_of("");
    for (const char *const *key = profile->oneway_keys; *key && own.length == 0; key++)
        own = value_of(tags, *key);
    if (own.length > 0 || !profile->is_vehicle ||
        (profile->uses_contraflow && has_contraflow(tags)))
        return own;
    const bool is_implied =
        has_tag(tags, "junction", "roundabout,circular") || has_tag(tags, "highway", "motorway");
    return general.length == 0 && is_implied ? text_of("yes") : general;
}

// By a tag such as motor_vehicle:backward=no.
static bool is_closed_towards(const Profile *profile, Tags tags, const char *direction)
{
    for (const char *const *key = profile->access_keys; *key; key++)
        for (const readosm_tag *tag = tags.items; tag < tags.items + tags.count; tag++)
            if (tag->key && tag->value && strncmp(tag->key, *key, strlen(*key)) == 0 &&
                strcmp(tag->key + strlen(*key), direction) == 0)
                return text_is_among(text_of(tag->value), CLOSED);
    return false;
}

static Passage passage_for(const Profile *profile, Tags tags, bool is_ferry)
{
    const double usual = speed_of_class(profile, tags, is_ferry);
    Passage passage = {usual, usual, is_ferry};
    if (usual == 0)
        return passage;
    if (profile->has_motor) {
        const double limit = speed_limit(tags, "maxspeed", usual);
        passage.forward = speed_limit(tags, "maxspeed:forward", limit);
        passage.backward = speed_limit(tags, "maxspeed:backward", limit);
    } else if (!is_ferry && has_tag(tags, *profile->access_keys, "dismount")) {
        passage.forward = passage.backward = fmin(usual, WALKING_SPEED);
    }
    // A reversible road's direction depends on the hour, so neither can be relied on.
    const Text oneway = oneway_for(profile, tags);
    passage.forward = text_is_among(oneway, "-1,reverse,reversible") ||
                              is_closed_towards(profile, tags, ":forward")
                          ? 0
                          : passage.forward;
    passage.backward = text_is_among(oneway, "yes,true,1,reversible") ||
                               is_closed_towards(profile, tags, ":backward")
                           ? 0
                           : passage.backward;
    return passage;
}

Passage passage_of_way(Travel travel, Tags tags)
{
    const bool is_ferry = has_tag(tags, "route", "ferry");
    if (!is_ferry && value_of(tags, "highway").length == 0)
        return (Passage){0};
    Passage passage = passage_for(PROFILES[travel ? travel : BY_CAR], tags, is_ferry);
    for (Travel other = BY_BIKE; !travel && other <= ON_FOOT && !is_passable(passage); other++)
        passage = passage_for(PROFILES[other], tags, is_ferry);
    return passage;
}

bool is_barrier(Travel travel, Tags tags)
{
    if (!travel || value_of(tags, "barrier").length == 0)
        return false;
    const Access access = access_for(PROFILES[travel], tags);
    if (access == DENIED || access == GRANTED)
        return access == DENIED;
    return has_tag(tags, "locked", "yes") ||
           (has_tag(tags, "barrier", PROFILES[travel]->barriers) &&
            !has_tag(tags, "bollard", "rising"));
}

Passage passage_of_line(Travel travel, double speed, bool is_open_forward, bool is_open_backward)
{
    const Profile *profile = PROFILES[travel];
    const double own = !profile->has_motor ? profile->classes->speed
                       : speed > 0         ? speed
                                           : USUAL_CAR_SPEED;
    return (Passage){is_open_forward || !profile->is_vehicle ? own : 0,
                     is_open_backward || !profile->is_vehicle ? own : 0, false};
}
