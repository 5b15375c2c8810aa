function quoted = shell_quote(word)
% One word for the shell, in which nothing is expanded.

quoted = ['''' strrep(word, '''', '''\''''') ''''];
end
