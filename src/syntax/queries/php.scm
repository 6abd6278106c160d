(comment) @comment
([(string) (encapsed_string)] @string (#not-match? @string "[\\\\$]"))
[(string) (encapsed_string) (heredoc) (nowdoc) (text)] @verbatim
(parenthesized_expression) @grouping
[(if_statement body: (compound_statement) @grouping) (else_clause body: (compound_statement) @grouping)
 (foreach_statement body: (compound_statement) @grouping) (while_statement body: (compound_statement) @grouping)]

[(declaration_list) (compound_statement) (switch_block) (enum_declaration_list)] @list
[(arguments) (formal_parameters) (array_creation_expression) (namespace_use_group)] @separated

(namespace_use_group (_) @import @unique)
[(namespace_use_declaration) (use_declaration)] @import
[(method_declaration name: (_) @key) (function_definition name: (_) @key) (class_declaration name: (_) @key)
 (interface_declaration name: (_) @key) (trait_declaration name: (_) @key) (property_declaration (property_element name: (_) @key))
 (const_declaration (const_element . (name) @key)) (array_element_initializer . (_) @key "=>")] @unordered @unique
[(enum_case name: (_) @key) (case_statement value: (_) @key)] @unique
(attribute_list) @decorator
(variadic_parameter) @last
(array_element_initializer . [(string) (encapsed_string) (integer)] @key.word "=>")

;; Names
[(name) (variable_name)] @identifier
(namespace_use_declaration) @imports
[(php_tag) (declare_statement) (namespace_definition !body name: (_) @package)] @directive
(namespace_definition name: (_) @namespace body: (_) @scope.module)
[(namespace_name) (qualified_name)] @ignored
((variable_name) @self (#eq? @self "$this"))
((relative_scope) @self (#not-match? @self "parent"))
((relative_scope) @super (#eq? @super "parent"))
[(string) (encapsed_string)] @builtin
(array_creation_expression) @collection
(null) @null

[(function_definition) (method_declaration) (anonymous_function) (arrow_function)] @scope.function
[(declaration_list) (enum_declaration_list)] @scope.type

[(class_declaration name: (_) @name) (interface_declaration name: (_) @name) (trait_declaration name: (_) @name)
 (enum_declaration name: (_) @name) (anonymous_class)] @declaration.type
[(base_clause (_) @supertype) (class_interface_clause (_) @supertype) (use_declaration (name) @supertype)]
[(function_definition name: (_) @name return_type: (_)? @type) (method_declaration name: (_) @name return_type: (_)? @type)] @declaration.function
(method_declaration name: (_) @_name (#eq? @_name "__construct")) @constructor
[(property_declaration type: (_)? @type (property_element name: (variable_name (name) @name) @container))
 (const_declaration (const_element . (name) @name)) (enum_case name: (_) @name)] @declaration.variable
[(assignment_expression left: [(variable_name) (list_literal)] @pattern right: (_) @value) (catch_clause name: (_) @name)
 (static_variable_declaration name: (_) @name)] @declaration.variable @hoisted
(foreach_statement [(pair) (by_ref) (list_literal)] @pattern @declaration.variable @hoisted)
(foreach_statement . (_) @expression (variable_name)? @pattern @declaration.variable @hoisted)
[(simple_parameter type: (_)? @type name: (_) @name) (variadic_parameter name: (_) @name)
 (property_promotion_parameter type: (_)? @type name: (_) @name)] @declaration.parameter
(property_promotion_parameter) @property
[(simple_parameter default_value: (_)) (property_promotion_parameter default_value: (_))] @optional-parameter
[(variadic_parameter) (argument (variadic_unpacking))] @rest
((visibility_modifier) @private (#eq? @private "private"))

[(member_access_expression object: (_) @receiver name: (name) @member) (member_call_expression object: (_) @receiver name: (name) @member)
 (nullsafe_member_access_expression object: (_) @receiver name: (name) @member)
 (nullsafe_member_call_expression object: (_) @receiver name: (name) @member)
 (scoped_call_expression scope: (_) @receiver name: (name) @member)
 (scoped_property_access_expression scope: (_) @receiver name: (variable_name (name) @member) @container)
 (class_constant_access_expression . (_) @receiver (name) @member .)] @access
[(function_call_expression function: (_) @callee) (member_call_expression name: (_) @callee) (nullsafe_member_call_expression name: (_) @callee)
 (scoped_call_expression name: (_) @callee) (object_creation_expression . (_) @callee)] @call
(object_creation_expression) @construction
(assignment_expression left: (member_access_expression name: (variable_name)) @supplier)
(arguments) @arguments
(argument name: (_) @keyword)
[(named_type) (optional_type) (parenthesized_expression)] @wrapper
(use_as_clause) @supplier
[(break_statement) (continue_statement)] @in-loop
[(for_statement) (foreach_statement) (while_statement) (do_statement) (switch_statement)] @loop
(return_statement) @returns
(abstract_modifier) @abstract
((visibility_modifier) @protected (#eq? @protected "protected"))
(interface_declaration body: (_ (method_declaration)? @abstract)) @interface
(trait_declaration) @abstract
(qualified_name) @imports @conditional
