#!/usr/bin/env deli
; Checks the web links in some files, and ends with status 1 if any is broken.
;
;   deli link-check.f README.md docs/*.md

(defmacro for 'runs the body with name bound to each element' (name items &rest body)
  (qq (map (lambda ((uq name)) (splice body)) (uq items))))

(def links-in 'the distinct web addresses in a file' (file)
  (lines (load-to-string
    (pipe (load-with ((stdin file)) (grep -Eo `https?://[^] <>"')]*[^] <>"').,]`))
          (sort -u)))))

(def problem-with 'what is wrong with an address, or an empty string' (url)
  (try (let ((status (car (http-get url))))
         (if (lt? status 400) "" (concat "status " status)))
       (lambda (message) message)))

(if (empty? ARGS)
  (do (echo-err "usage: link-check.f FILE...")
      (exit 2)))

(let ((checked 0) (broken 0))
  (for file ARGS
    (for url (links-in file)
      (let ((problem (problem-with url)))
        (inc checked)
        (if (not (eq? problem ""))
          (do (inc broken)
              (echo file ": " url ": " problem))))))
  (echo (strcons "%d checked, %d broken" checked broken))
  (exit (min broken 1)))
