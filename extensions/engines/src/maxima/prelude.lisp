;; A question takes the next prepared answer or ends the request, so Maxima never waits for one.
(defun retrieve (question flag)
  (declare (ignore flag))
  (format t "~%@question ")
  (displa question)
  (if (cdr $radicand_answers)
      (pop (cdr $radicand_answers))
      (throw 'radicand '$radicand_unanswered)))

(defun $radicand_catch (text)
  (catch 'radicand (mfuncall '$radicand_evaluate text)))

(defun $radicand_say (mark text)
  (format t "~%@~a ~a~%" mark text)
  (finish-output))
