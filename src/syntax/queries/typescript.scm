(parenthesized_type) @grouping
[(interface_body "," @optional) (object_type "," @optional)]
[(interface_body) (object_type)] @list
[(enum_body) (tuple_type)] @separated
(class_body (decorator) @prefix)

(public_field_definition "static"? @key name: (_) @key) @unordered @unique
(public_field_definition value: (call_expression) @effect)
[(property_signature name: (_) @key) (type_alias_declaration name: (_) @key) (abstract_class_declaration name: (_) @key)] @unordered @unique
; Overloads, and declarations that merge, share a name.
(function_signature) @repeatable
[(method_signature name: (_) @key) (abstract_method_signature name: (_) @key) (interface_declaration name: (_) @key)
 (enum_declaration name: (_) @key)] @unordered
[(enum_body name: (_) @key @unique) (enum_assignment name: (_) @key @unique)]

;; Names
(type_identifier) @identifier
((predefined_type) @builtin (#not-match? @builtin "^(any|unknown|object)$"))
(array_type) @array
(union_type) @union
[(as_expression) (satisfies_expression)] @cast
(type_annotation) @annotation
[(literal_type) (readonly_type)] @wrapper
[(interface_body) (object_type) (enum_body)] @scope.type
[(method_signature) (abstract_method_signature) (function_signature) (function_type) (constructor_type) (call_signature)
 (construct_signature) (index_signature)] @scope.function

[(abstract_class_declaration name: (_) @name) (interface_declaration name: (_) @name) (enum_declaration name: (_) @name)
 (type_alias_declaration name: (_) @name)] @declaration.type @scope
[(interface_declaration) (type_alias_declaration)] @erased @early
(type_alias_declaration value: [(type_identifier) (generic_type) (nested_type_identifier) (union_type) (intersection_type) (lookup_type) (conditional_type) (type_query)] @supertype)
(index_signature) @supplier
(class_declaration) @scope
(internal_module name: (identifier) @name body: (_) @scope.module) @declaration.type
[(extends_clause value: (_) @supertype) (implements_clause (_) @supertype) (extends_type_clause type: (_) @supertype)]
[(method_signature name: (_) @name) (abstract_method_signature name: (_) @name) (function_signature name: (_) @name)] @declaration.function
[(public_field_definition name: (_) @name value: (_)? @value) (property_signature name: (_) @name) (type_parameter name: (_) @name)
 (enum_assignment name: (_) @name)] @declaration.variable
(enum_body name: (_) @name @declaration.variable)
(index_signature name: (_) @name) @declaration.inner
[(required_parameter pattern: (_) @pattern) (optional_parameter pattern: (_) @pattern)] @declaration.parameter
[(optional_parameter) (required_parameter value: (_))] @optional-parameter
(required_parameter pattern: (this)) @not-an-argument
[(required_parameter value: (_) @expression) (optional_parameter value: (_) @expression)]
(required_parameter pattern: (rest_pattern)) @rest
[(required_parameter [(accessibility_modifier) "readonly"]) (optional_parameter [(accessibility_modifier) "readonly"])] @property
(type_annotation (_) @type)
((accessibility_modifier) @private (#eq? @private "private"))
(override_modifier) @override
[(public_field_definition "readonly") (property_signature "readonly") (required_parameter "readonly")] @constant

(nested_type_identifier module: (_) @receiver name: (_) @member) @access
(generic_type) @generic
[(non_null_expression) (parenthesized_type)] @wrapper
(conditional_type) @scope
[(infer_type . (type_identifier) @name) (mapped_type_clause name: (_) @name)] @declaration.variable
[(class_body) (interface_body)] @deferred
[(type_identifier) (nested_type_identifier) (type_query) (property_signature)] @in-type
[(interface_declaration) (type_alias_declaration)] @interface
[(abstract_class_declaration) (abstract_method_signature) (public_field_definition "abstract")] @abstract
([(interface_body [(property_signature) (method_signature)] @abstract) (object_type [(property_signature) (method_signature)] @abstract)]
  (#not-match? @abstract "^[^:(<]*\\?"))
((accessibility_modifier) @protected (#eq? @protected "protected"))
; In these types a string is a key.
(lookup_type . (_) @receiver (literal_type (string (string_fragment) @member @unpacked))?) @unpacks
(generic_type name: (_) @_name (#match? @_name "^(Pick|Omit)$")
  type_arguments: (type_arguments . (_) @receiver
    [(literal_type (string (string_fragment) @member @unpacked))
     (union_type [(literal_type (string (string_fragment) @member @unpacked))
                  (union_type (literal_type (string (string_fragment) @member @unpacked)))])]) @unpacks)
(type_identifier) @names-type
