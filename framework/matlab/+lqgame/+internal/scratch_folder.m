function [folder, cleanup] = scratch_folder()
% A new folder, which goes with its files when the caller's copy of cleanup does.

folder = tempname();
mkdir(folder);
cleanup = onCleanup(@() system(['rm -rf -- ' lqgame.internal.shell_quote(folder)]));
end
