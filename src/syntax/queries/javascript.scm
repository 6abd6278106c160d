(field_definition "static"? @key property: (_) @key) @unordered @unique
(field_definition value: (call_expression) @effect)

;; Names
(class_heritage (_) @supertype)
(field_definition property: (_) @name value: (_)? @value) @declaration.variable
(formal_parameters (_) @pattern @declaration.parameter)
(formal_parameters [(assignment_pattern) @optional-parameter (rest_pattern) @rest])
(assignment_expression left: (member_expression) @assigned right: (_) @value)
(class_declaration decorator: (_)) @wrapped
; These give an object members by names that are only known when it runs.
(call_expression function: (_) @_callee arguments: (arguments . [(this) (member_expression)])
  (#match? @_callee "^Object\\.(assign|definePropert)")) @supplier
(assignment_expression left: (subscript_expression object: (this)) @supplier)
(assignment_expression left: (subscript_expression object: (member_expression property: (_) @_name)) @supplier (#eq? @_name "prototype"))
