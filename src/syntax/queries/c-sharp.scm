(comment) @comment
[(string_literal) (verbatim_string_literal) (raw_string_literal) (interpolated_string_expression) (character_literal)] @verbatim
(parenthesized_expression) @grouping
(if_statement [consequence: (block) alternative: (block)] @grouping)
[(for_statement body: (block) @grouping) (foreach_statement body: (block) @grouping) (while_statement body: (block) @grouping)]

[(declaration_list) (block) (switch_body)] @list
[(argument_list) (initializer_expression) (enum_member_declaration_list)] @separated
(parameter_list [(parameter (modifier)? @key.part type: (_) @key.part) (array_type) @key.part]?) @separated @signature

(using_directive) @import @unique
[(method_declaration (explicit_interface_specifier)? @key name: (_) @key type_parameters: (_)? @key) (constructor_declaration name: (_) @key)
 (property_declaration (explicit_interface_specifier)? @key name: (_) @key) (enum_declaration name: (_) @key)] @unordered @unique
(constructor_declaration (modifier) @key (#eq? @key "static"))
((modifier) @repeatable (#eq? @repeatable "partial"))
[(class_declaration name: (_) @key (type_parameter_list)? @key) (interface_declaration name: (_) @key (type_parameter_list)? @key)
 (struct_declaration name: (_) @key (type_parameter_list)? @key) (record_declaration name: (_) @key (type_parameter_list)? @key)] @unordered @unique
(field_declaration (variable_declaration (variable_declarator name: (_) @key (invocation_expression)? @effect))) @unique
(class_declaration body: (declaration_list (field_declaration) @unordered))
(local_declaration_statement (variable_declaration (variable_declarator name: (_) @key))) @unique
(enum_member_declaration name: (_) @key) @unique
(attribute_list) @decorator

;; Names
(identifier) @identifier
(namespace_declaration name: (_) @namespace @ignored body: (_) @scope.module)
(file_scoped_namespace_declaration name: (_) @package)
(using_directive) @imports
"this" @self
"base" @super
[(string_literal) (integer_literal) (boolean_literal) (predefined_type)] @builtin
(array_type) @array
(element_access_expression) @indexed
(as_expression) @cast
(foreach_statement right: (_) @iterated)
(recursive_pattern type: (_) @receiver) @unpacks
(subpattern . (identifier) @member @unpacked)
(record_declaration (parameter_list)) @record
(implicit_type) @inferred
(null_literal) @null

[(block) (for_statement) (foreach_statement) (catch_clause) (using_statement) (switch_body)] @scope
[(method_declaration) (constructor_declaration) (lambda_expression) (local_function_statement)] @scope.function
[(class_declaration body: (_) @scope.type) (interface_declaration body: (_) @scope.type) (struct_declaration body: (_) @scope.type)
 (record_declaration body: (_) @scope.type) (enum_declaration body: (_) @scope.type)]

[(class_declaration name: (_) @name) (interface_declaration name: (_) @name) (struct_declaration name: (_) @name)
 (record_declaration name: (_) @name) (enum_declaration name: (_) @name) (delegate_declaration name: (_) @name)] @declaration.type @scope
(record_declaration (parameter_list (parameter) @property))
; A source generator may write the other part.
((modifier) @wrapped (#eq? @wrapped "partial"))
(base_list (_) @supertype)
[(method_declaration returns: (_) @type name: (_) @name) (local_function_statement name: (_) @name)] @declaration.function
(constructor_declaration) @declaration.function @constructor
[(field_declaration (variable_declaration type: (_) @type)) (event_field_declaration) (local_declaration_statement (variable_declaration type: (_) @type))
 (property_declaration type: (_) @type name: (_) @name) (enum_member_declaration name: (_) @name) (type_parameter name: (_) @name)
 (catch_declaration type: (_) @type name: (_) @name) (declaration_expression type: (_) @type name: (_) @name)
 (declaration_pattern type: (_) @type name: (_) @name)] @declaration.variable
[(for_statement (variable_declaration) @declaration.variable) (using_statement (variable_declaration) @declaration.variable)]
(variable_declarator name: (_) @name [(object_creation_expression) (invocation_expression) (member_access_expression) (element_access_expression)
  (as_expression) (cast_expression) (await_expression)]? @value)
(foreach_statement type: (_) @type left: (_) @pattern) @declaration.inner
(parameter type: (_)? @type name: (_) @name) @declaration.parameter
(parameter "=") @optional-parameter
((parameter) @optional-parameter (#match? @optional-parameter "^this "))
(parameter_list name: (_) @name @declaration.parameter @rest)
(implicit_parameter) @name @declaration.parameter
((modifier) @private (#eq? @private "private"))
((modifier) @static (#match? @static "^(static|const)$"))
((modifier) @public (#match? @public "^(public|internal)$"))
((modifier) @constant (#match? @constant "^(readonly|const)$"))
((modifier) @override (#eq? @override "override"))

[(member_access_expression expression: _ @receiver name: (_) @member) (qualified_name qualifier: (_) @receiver name: (_) @member)
 (conditional_access_expression condition: (_) @receiver (member_binding_expression name: (_) @member))] @access
[(member_access_expression name: (generic_name (identifier) @member)) (qualified_name name: (generic_name (identifier) @member))]
[(invocation_expression function: (_) @callee) (object_creation_expression type: (_) @callee)] @call
[(object_creation_expression) (implicit_object_creation_expression) (anonymous_object_creation_expression) (with_expression) (attribute)] @call
(object_creation_expression) @construction
[(initializer_expression (assignment_expression right: (initializer_expression) @call)) (anonymous_object_creation_expression (identifier) @keyword "=")
 (with_initializer . (identifier) @keyword) (attribute_argument (assignment_expression left: (_) @ignored))]
(argument_list) @arguments
[(assignment_expression left: (_) @target) (postfix_unary_expression (_) @target ["++" "--"]) (prefix_unary_expression (_) @target ["++" "--"])]
[(argument name: (_) @keyword) (initializer_expression (assignment_expression left: (identifier) @keyword))]
(generic_name) @generic
[(nullable_type) (parenthesized_expression) (cast_expression)] @wrapper
[(break_statement) (continue_statement)] @in-loop
[(for_statement) (foreach_statement) (while_statement) (do_statement) (switch_statement)] @loop
(await_expression) @awaited @in-async
([(method_declaration (modifier) @_word) (local_function_statement (modifier) @_word) (lambda_expression (modifier) @_word)] @async
 (#eq? @_word "async"))
(return_statement) @returns
((modifier) @abstract (#eq? @abstract "abstract"))
((modifier) @protected (#eq? @protected "protected"))
(interface_declaration body: (_ [(method_declaration !body) (property_declaration !value)]? @abstract)) @interface

; A statement that always runs one of its branches, and a loop with no condition.
(if_statement consequence: (_) @branch alternative: (_) @branch) @branches
(try_statement body: (_) @branch (catch_clause body: (_) @branch)?) @branches
((while_statement condition: (_) @_test) @endless (#match? @_test "^true$"))
(for_statement !condition) @endless
