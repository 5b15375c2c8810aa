function text = read_text(file)
% The contents of a UTF-8 file.

stream = fopen(file, 'r', 'n', 'UTF-8');
cleanup = onCleanup(@() fclose(stream));
text = fread(stream, [1, Inf], '*char');
end
