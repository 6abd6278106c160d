[(line_comment) (block_comment)] @comment
[(string_literal) (character_literal)] @verbatim
(parenthesized_expression) @grouping
(if_statement [consequence: (block) alternative: (block)] @grouping)
[(for_statement body: (block) @grouping) (enhanced_for_statement body: (block) @grouping) (while_statement body: (block) @grouping)]

[(class_body) (interface_body) (annotation_type_body) (enum_body_declarations) (block) (constructor_body) (switch_block)] @list
(switch_block_statement_group ":" @head) @list
(switch_label (_) @key @unique)
(enum_body "{" @head (enum_constant name: (_) @key @unique) (enum_body_declarations)? @tail) @separated
[(argument_list) (array_initializer) (annotation_argument_list) (element_value_array_initializer) (type_list) (throws)] @separated
(formal_parameters [(formal_parameter type: (_) @key.part dimensions: (_)? @key.part)
                    (spread_parameter . (_) @key.part "..." @key.part)]?) @separated @signature

(import_declaration) @import @unique
; Type parameters of one name may have different bounds.
(method_declaration type_parameters: (_) @key.part)
[(method_declaration name: (_) @key) (constructor_declaration name: (_) @key) (class_declaration name: (_) @key)
 (interface_declaration name: (_) @key) (enum_declaration name: (_) @key) (record_declaration name: (_) @key)
 (annotation_type_declaration name: (_) @key) (element_value_pair key: (_) @key)] @unordered @unique
[(field_declaration declarator: (variable_declarator name: (_) @key))
 (constant_declaration declarator: (variable_declarator name: (_) @key))] @unordered @unique
(field_declaration (variable_declarator value: (_) @effect) (#match? @effect "^(?!new )[^\"]*\\("))
(local_variable_declaration declarator: (variable_declarator name: (_) @key)) @unique
(modifiers [(annotation) (marker_annotation)] @decorator)
(spread_parameter) @last

;; Names
[(identifier) (type_identifier)] @identifier
(labeled_statement (identifier) @ignored)
(package_declaration [(identifier) (scoped_identifier)] @package) @directive
(import_declaration) @imports
[(break_statement) (continue_statement)] @ignored
(annotation name: (_) @callee arguments: (_ (element_value_pair key: (_) @keyword))) @call
(this) @self
(super) @super
[(string_literal) (decimal_integer_literal) (true) (false) (integral_type) (boolean_type) (floating_point_type)] @builtin
(array_type) @array
(array_access) @indexed
((type_identifier) @inferred (#eq? @inferred "var"))
(null_literal) @null

[(block) (for_statement) (enhanced_for_statement) (catch_clause) (try_with_resources_statement) (switch_block)] @scope
[(method_declaration) (constructor_declaration) (lambda_expression)] @scope.function
[(class_body) (interface_body) (enum_body) (annotation_type_body)] @scope.type

[(class_declaration name: (_) @name) (interface_declaration name: (_) @name) (enum_declaration name: (_) @name)
 (record_declaration name: (_) @name) (annotation_type_declaration name: (_) @name)] @declaration.type @scope
(record_declaration parameters: (formal_parameters (formal_parameter) @property))
; An annotation processor may add members.
([(class_declaration (modifiers [(annotation) (marker_annotation)] @wrapped))
  (field_declaration (modifiers [(annotation) (marker_annotation)] @wrapped @supplier))]
  (#not-match? @wrapped "^@(Deprecated|SuppressWarnings)"))
(enum_declaration body: (_ "{" @supplier))
(type_parameter . (type_identifier) @name) @declaration.variable
[(superclass (_) @supertype) (super_interfaces (type_list (_) @supertype)) (extends_interfaces (type_list (_) @supertype))]
(object_creation_expression type: (_) @supertype (class_body)) @declaration.type
[(method_declaration type: (_) @type name: (_) @name) (annotation_type_element_declaration name: (_) @name)] @declaration.function
(constructor_declaration) @declaration.function @constructor
[(field_declaration type: (_) @type) (constant_declaration type: (_) @type) (local_variable_declaration type: (_) @type)
 (enum_constant name: (_) @name) (catch_formal_parameter (catch_type) @type name: (_) @name)
 (resource type: (_) @type name: (_) @name) (instanceof_expression right: (_) @type name: (_) @name)] @declaration.variable
(variable_declarator name: (_) @name value: (_)? @value)
(enhanced_for_statement type: (_) @type name: (_) @name value: (_) @iterated) @declaration.inner
(formal_parameter type: (_) @type name: (_) @name) @declaration.parameter
(spread_parameter [(type_identifier) (generic_type) (integral_type) (scoped_type_identifier)]? @type) @declaration.parameter @rest
(lambda_expression parameters: [(identifier) @name @declaration.parameter (inferred_parameters (identifier) @name @declaration.parameter)])
(modifiers ["private" @private "public" @public "static" @static "final" @constant])
(modifiers (marker_annotation name: (_) @override) (#eq? @override "Override"))
(interface_body (method_declaration !body) @abstract)
(method_declaration (modifiers "abstract")) @abstract
[(interface_declaration) (class_declaration (modifiers "abstract"))] @abstract

(field_access object: (_) @receiver field: (_) @member) @access
(scoped_type_identifier . (_) @receiver) @access
(scoped_type_identifier (type_identifier) @member .)
(scoped_identifier scope: (_) @receiver name: (_) @member) @access
(method_reference . (_) @receiver "::" (identifier) @member .) @access
(method_invocation object: (_) @receiver name: (_) @member) @access
[(method_invocation name: (_) @callee) (object_creation_expression type: (_) @callee) (explicit_constructor_invocation constructor: (_) @callee)] @call
(object_creation_expression) @construction
(argument_list) @arguments
[(assignment_expression left: (_) @target) (update_expression (_) @target)]
(switch_expression condition: (_) @receiver) @unpacks
(switch_label (identifier) @member @unpacked @label)
(generic_type) @generic
[(class_literal) (parenthesized_expression) (cast_expression) (catch_type) (annotated_type)] @wrapper
[(break_statement) (continue_statement)] @in-loop
[(for_statement) (enhanced_for_statement) (while_statement) (do_statement) (switch_block) (labeled_statement)] @loop
[(enum_constant) (constant_declaration)] @static
(return_statement) @returns
[(interface_declaration) (annotation_type_declaration)] @interface
(modifiers "protected" @protected)
(record_declaration) @record
(interface_body (method_declaration (modifiers) @_words body: (_)) @misplaced (#not-match? @_words "\\b(default|static|private)\\b"))

; A statement that always runs one of its branches, and a loop with no condition.
(if_statement consequence: (_) @branch alternative: (_) @branch) @branches
(try_statement body: (_) @branch (catch_clause body: (_) @branch)?) @branches
((while_statement condition: (_) @_test) @endless (#match? @_test "^[(]true[)]$"))
(for_statement !condition) @endless
