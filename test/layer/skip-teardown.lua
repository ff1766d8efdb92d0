-- Ends mpv after its last frame, before it destroys anything.
mp.add_hook("on_unload", 50, function()
    os.execute("kill -KILL " .. require("mp.utils").getpid())
end)
