(comment) @comment
[(string_literal) (char_literal)] @verbatim
(preproc_arg) @prose
(parenthesized_expression) @grouping
[(if_statement consequence: (compound_statement) @grouping) (else_clause (compound_statement) @grouping)
 (for_statement body: (compound_statement) @grouping) (while_statement body: (compound_statement) @grouping)]

[(compound_statement) (field_declaration_list) (declaration_list)] @list
[(case_statement ":" @head) (preproc_ifdef name: (_) @head) (preproc_if condition: (_) @head) (preproc_else)] @list
[(argument_list) (parameter_list) (initializer_list) (enumerator_list)] @separated

(preproc_include) @import
(case_statement value: (_) @key)
(function_definition declarator: [(function_declarator declarator: (_) @key) (pointer_declarator declarator: (function_declarator declarator: (_) @key))]) @unordered
(declaration declarator: [(function_declarator declarator: (_) @key) (pointer_declarator declarator: (function_declarator declarator: (_) @key))]) @repeatable
; In a function, `Lock held(mutex);` looks like a prototype too.
[(translation_unit (declaration) @unordered) (preproc_ifdef (declaration) @unordered) (declaration_list (declaration) @unordered)]
[(field_declaration declarator: [(field_identifier) @key (pointer_declarator declarator: (field_identifier) @key)]) (enumerator name: (_) @key)]
(compound_statement (declaration declarator: [(identifier) @key (init_declarator declarator: (identifier) @key)]))

;; Names
[(identifier) (type_identifier)] @identifier
(preproc_arg) @words
(field_identifier) @member

[(compound_statement) (for_statement)] @scope
[(function_definition) (preproc_function_def)] @scope.function
(field_declaration_list) @scope.type

(function_definition type: (_)? @type declarator: (_) @declarator) @declaration.function
[(declaration type: (_)? @type declarator: (_) @declarator) (field_declaration type: (_)? @type declarator: (_) @declarator)] @declaration.variable
(type_definition type: (_) @supertype declarator: (_) @declarator) @declaration.type
[(struct_specifier name: (_)? @name body: (_)) (union_specifier name: (_)? @name body: (_)) (enum_specifier name: (_) @name body: (_))] @declaration.type
[(enumerator name: (_) @name) (preproc_def name: (_) @name) (preproc_function_def name: (_) @name)] @declaration.variable
(preproc_params (identifier) @name @declaration.parameter)
(parameter_declaration type: (_) @type declarator: (_)? @declarator) @declaration.parameter
((parameter_declaration) @not-an-argument (#eq? @not-an-argument "void"))
(parameter_list) @parameters
((parameter_list) @open-ended (#match? @open-ended "\\.\\.\\."))
((storage_class_specifier) @private (#eq? @private "static"))

(field_expression argument: (_) @receiver field: (_) @member) @access
(call_expression function: (_) @callee arguments: (_) @arguments) @call
[(parenthesized_expression) (pointer_expression) (cast_expression) (type_descriptor) (struct_specifier !body)] @wrapper
