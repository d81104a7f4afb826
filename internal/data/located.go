package data

// Shape tells the three kinds of Located value apart.
type Shape uint8

// The shapes.
const (
	IsScalar Shape = iota
	IsArray
	IsObject
)

// Located is a value read from YAML or TOML, with its place in the text.
type Located struct {
	Shape     Shape
	Typed     bool // its type was written, as in YAML, so a string is not text that may be read as a number
	Offset    int
	Scalar    any
	Written   string     // a scalar's text, so 1.10 keeps its zero
	Elements  []*Located // of an array or an object
	Key       string     // within an object
	KeyOffset int
}

// Member returns the element of an object that has the key, or nil.
func (l *Located) Member(key string) *Located {
	if l.Shape == IsObject {
		for _, member := range l.Elements {
			if member.Key == key {
				return member
			}
		}
	}
	return nil
}

// Value returns the value without its places.
func (l *Located) Value() any {
	switch l.Shape {
	case IsArray:
		array := make([]any, len(l.Elements))
		for i, element := range l.Elements {
			array[i] = element.Value()
		}
		return array
	case IsObject:
		object := &Object{}
		for _, member := range l.Elements {
			object.Set(member.Key, member.Value())
		}
		return object
	}
	return l.Scalar
}

// Locate gives every part of a value the one offset.
func Locate(value any, offset int) *Located {
	l := &Located{Offset: offset, KeyOffset: offset}
	switch v := value.(type) {
	case map[string]any:
		return Locate(Sorted(v), offset)
	case *Object:
		l.Shape = IsObject
		for key, member := range v.All() {
			element := Locate(member, offset)
			element.Key = key
			l.Elements = append(l.Elements, element)
		}
	case []any:
		l.Shape = IsArray
		for _, element := range v {
			l.Elements = append(l.Elements, Locate(element, offset))
		}
	case []string:
		return Locate(Strings(v), offset)
	case nil:
	default:
		l.Scalar, l.Written = value, Text(value)
	}
	return l
}

// Keys returns the keys of an object, in the order of its elements.
func (l *Located) Keys() []string {
	if l.Shape != IsObject {
		return nil
	}
	keys := make([]string, len(l.Elements))
	for i, member := range l.Elements {
		keys[i] = member.Key
	}
	return keys
}
