function name = file_name(value, what)
% An argument that is no struct must be the name of a file.

if ~ischar(value) && ~isstring(value)
  error('lqgame:input', '%s is a struct or the name of a file, not a %s', what, class(value));
end
name = char(value);
end
