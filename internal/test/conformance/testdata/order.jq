.
[.[]]
[.a[][]]
[.[]?[]?]
[.z[]?, .f[]]
[..]
[.. | numbers]
keys, keys_unsorted, (.a | keys_unsorted)
to_entries
to_entries | from_entries
with_entries(.key |= ascii_upcase)
with_entries(select(.key != "m"))
.a | map(to_entries | reverse | from_entries)
tojson, tostring, @json, @text, "\(.f)", @json "x\(.f)"
tojson | fromjson
"{\"b\":[{\"z\":1,\"a\":{\"y\":1,\"x\":2}}],\"a\":null,\"b\":{\"d\":1,\"c\":2}}" | fromjson
. + {b: 1, aa: 2}
{b: 1, z: 2} + .f + null
.f + .m | keys_unsorted
. * {m: {k: {o: 3, a: 4}, c: 5}, c: {z: 1, a: 2}}
.f += {r: 1, a: 2}
.m *= {k: {o: 3, a: 4}}
.z += 1 | .f.t -= 1 | .f.s //= 3
.new = 1 | .b = 2
(.y, .b) = 1
.m.k.a = 1
.q.z.y = 1 | .q.a = 2
.a[1].a = 0
.a[].b = 0
.m.k |= {w: .p, c: .q}
.f[] |= . + 1
del(.z)
del(.m.y, .a[1].e)
del(.a[0], .a[2].d)
.a |= map(select(.n))
.a[1:] | .[0].z = 1
setpath(["m", "aa"]; 1)
delpaths([["m", "b"]])
{z, m: .f, "b": 1}
{z: (1, 2), a: (3, 4)}
{("z", "y"): 1, a: (2, 3), "\(.z)": 4}
.z as $v | {$v, a: 1}
{z: {y: 1, b: 2}, a: [{q: 1, c: 2}]}
.f | map(. + 1), map_values(. + 1), add, flatten
.m | del(.k) | join("-"), add
.a | add
reduce .a[] as $row ({}; . + $row)
reduce ("z", "b", "y") as $key ({}; .[$key] = 1)
[paths], [paths(type == "number")], [path(..)]
[tostream]
fromstream(tostream)
walk(if type == "number" then . + 1 else . end) | .m.k, .f
.a | INDEX(.e)
.a | sort_by(.e), group_by(.n), min_by(.n)
"ab" | capture("(?<z>a)(?<b>b)"), (match("a") | keys_unsorted)
[.f | limit(1; .[])], first(.f[])
.a[:2] | (.[0] | keys_unsorted), (.[] | [.[]]) | @csv
def map(f): "mine"; map(.)
reduce range(70000) as $i (.f; {t: $i, a: .t} + {s: 1})
