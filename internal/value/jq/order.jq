# The builtins that make or go through objects, written again to keep the order of keys.
# One definition a line; a program gets only those that it needs. Names that begin with _mdq_ are ours,
# and those not defined here are functions in order.go.

# What rewrite.go puts in place of syntax.
def _mdq_each: if type == "object" then .[keys_unsorted[]] else .[] end;
def _mdq_plus(a; b): b as $b | a as $a | $a + $b | _mdq_follow([$a, $b]);
def _mdq_times(a; b): b as $b | a as $a | $a * $b | _mdq_inherit([$a, $b]; []);
def _mdq_members(a; b): a as $a | b as $b | _mdq_plus($a; $b);
def _mdq_update(target; update): . as $old | [path(target)] as $paths | update | _mdq_inherit([$old]; $paths);
def _mdq_add_to(target; value): value as $value | _mdq_update(target; target |= _mdq_plus(.; $value));
def _mdq_multiply(target; value): value as $value | _mdq_update(target; target |= _mdq_times(.; $value));

# gojq's own, under other names.
def _mdq_add: add;
def _mdq_setpath($path; $value): setpath($path; $value);
def _mdq_delpaths($paths): delpaths($paths);
def _mdq_from_entries: from_entries;
def _mdq_fromjson: fromjson;
def _mdq_join($separator): join($separator);
def _mdq_flatten($depth): flatten($depth);
def _mdq_match($regex; $flags): match($regex; $flags);

def _mdq_values: if type == "object" then [_mdq_each] end;
def map(f): [_mdq_each | f];
def map_values(f): _mdq_update(_mdq_each; _mdq_each |= f);
def add: _mdq_values as $all | $all | _mdq_add | _mdq_follow($all);
def add(f): [f] | add;
def join($separator): _mdq_values | _mdq_join($separator);
def flatten($depth): _mdq_values | _mdq_flatten($depth);
def flatten: flatten(infinite);

def to_entries: [keys_unsorted[] as $name | {key: $name, value: .[$name]}];
def from_entries: map([.] | _mdq_from_entries) | add // {};
def with_entries(f): [to_entries[] | f] | from_entries;

def setpath($path; $value): . as $old | _mdq_setpath($path; $value) | _mdq_inherit([$old]; [$path]);
def delpaths($paths): . as $old | _mdq_delpaths($paths) | _mdq_inherit([$old]; []);
def del(f): [path(f)] as $paths | delpaths($paths);
def pick(f): . as $whole | reduce path(f) as $path (null; setpath($path; $whole | getpath($path)));

def recurse: recurse(_mdq_each?);
def paths(f): path(_mdq_each? | recurse | select(f));
def paths: paths(true);
def walk(f): def inside: (if type == "object" then map_values(inside) elif type == "array" then map(inside) end) | f; inside;
def tostream: def events($path): if (type == "object" or type == "array") and length > 0 then keys_unsorted as $keys | ($keys[] as $key | .[$key] | events($path + [$key])), [$path + $keys[-1:]] else [$path, .] end; events([]);
def fromstream(events): foreach events as $event ({}; (if .done then {} end) | if ($event | length) == 2 then setpath(["value"] + $event[0]; $event[1]) | .done = ($event[0] == []) else .done = ($event[0] | length == 1) end; select(.done).value);

def debug(message): (message | debug | empty), .;

def tojson: _mdq_tojson;
def tostring: if type != "string" then tojson end;
def fromjson: . as $json | _mdq_fromjson | _mdq_order_as($json);
def INDEX(rows; key): [rows | {(key | tostring): .}] | add // {};
def INDEX(key): INDEX(_mdq_each; key);

def match($regex; $flags): _mdq_match($regex; $flags) | .captures |= map(_mdq_order(["offset", "length", "string", "name"])) | _mdq_order(["offset", "length", "string", "captures"]);
def match($regex): if ($regex | type) == "array" then match($regex[0]; $regex[1]) else match($regex; null) end;
def capture($regex; $flags): _mdq_match($regex; $flags) | [.captures[] | select(.name) | {(.name): .string}] | add // {};
def capture($regex): if ($regex | type) == "array" then capture($regex[0]; $regex[1]) else capture($regex; null) end;
