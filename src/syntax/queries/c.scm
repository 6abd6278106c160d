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
(case_statement value: (_) @key @unique)
(function_definition declarator: [(function_declarator declarator: (_) @key) (pointer_declarator declarator: (function_declarator declarator: (_) @key))]) @unordered @unique
; With no type it is a macro, such as a test's, whose arguments name it.
(function_definition !type declarator: (function_declarator declarator: (identifier) @_name) (#match? @_name "^[A-Z_]+$")) @repeatable
(declaration declarator: [(function_declarator declarator: (_) @key) (pointer_declarator declarator: (function_declarator declarator: (_) @key))])
; In a function, `Lock held(mutex);` looks like a prototype too.
[(translation_unit (declaration) @unordered) (preproc_ifdef (declaration) @unordered) (declaration_list (declaration) @unordered)]
[(field_declaration declarator: [(field_identifier) @key (pointer_declarator declarator: (field_identifier) @key)]) (enumerator name: (_) @key)] @unique
(compound_statement (declaration declarator: [(identifier) @key (init_declarator declarator: (identifier) @key)]) @unique)

;; Names
[(identifier) (type_identifier)] @identifier
(preproc_arg) @words
(field_identifier) @member
(primitive_type) @builtin
; A macro that stands among declarations may make more of them.
[(translation_unit (expression_statement) @supplier) (preproc_ifdef (expression_statement) @supplier)]

[(compound_statement) (for_statement)] @scope
[(function_definition) (preproc_function_def)] @scope.function
(field_declaration_list) @scope.type

(function_definition type: (_)? @type declarator: (_) @declarator) @declaration.function
[(declaration type: (_)? @type declarator: (_) @declarator) (field_declaration type: (_)? @type declarator: (_) @declarator)] @declaration.variable
(type_definition type: (_) @supertype declarator: (_) @declarator) @declaration.type
[(struct_specifier name: (_)? @name body: (_)) (union_specifier name: (_)? @name body: (_)) (enum_specifier name: (_) @name body: (_))] @declaration.type
[(enumerator name: (_) @name) (preproc_def name: (_) @name) (preproc_function_def name: (_) @name)] @declaration.variable @early
[(struct_specifier) (union_specifier) (enum_specifier)] @early
(preproc_params (identifier) @name @declaration.parameter)
(parameter_declaration type: (_) @type declarator: (_)? @declarator) @declaration.parameter
((parameter_declaration) @not-an-argument (#eq? @not-an-argument "void"))
(parameter_list) @parameters
((parameter_list) @open-ended (#match? @open-ended "\\.\\.\\."))
((storage_class_specifier) @private (#eq? @private "static"))

[(assignment_expression left: (_) @target) (update_expression argument: (_) @target)]
(field_expression argument: (_) @receiver field: (_) @member) @access
(call_expression function: (_) @callee arguments: (_) @arguments) @call
[(parenthesized_expression) (pointer_expression) (cast_expression) (type_descriptor) (struct_specifier !body)] @wrapper
[(break_statement) (continue_statement)] @in-loop
[(for_statement) (while_statement) (do_statement) (switch_statement)] @loop
(return_statement) @returns
(preproc_include) @imports
[(preproc_if (preproc_include) @conditional) (preproc_else (preproc_include) @conditional) (preproc_elif (preproc_include) @conditional)
 (preproc_ifdef "#ifdef" (preproc_include) @conditional) (preproc_ifdef (preproc_ifdef (preproc_include) @conditional))]
((preproc_call) @directive (#match? @directive "^#\\s*pragma\\s+once"))
(subscript_expression) @indexed
(init_declarator value: (initializer_list (initializer_pair . (field_designator (_) @unpacked))) @unpacks)
(init_declarator declarator: (array_declarator)
  value: (initializer_list (initializer_list (initializer_pair . (field_designator (_) @unpacked))) @unpacks))

; A statement that always runs one of its branches, and a loop with no condition.
(if_statement consequence: (_) @branch alternative: (else_clause (_) @branch)) @branches
((while_statement condition: (_) @_test) @endless (#match? @_test "^[(](1|true)[)]$"))
(for_statement !condition) @endless
