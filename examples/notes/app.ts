import * as z from 'zod'

// JSON Schema counts the length of a string in code points, where `String.length` counts an emoji as two.
const isShort = (text: string) => [...text].length <= 140
const NewNote = z.object({ text: z.string().min(1).refine(isShort), pinned: z.boolean().optional() })

const notes = [{ id: 1, text: 'Welcome' }]
const refuse = (status: number) => new Response(null, { status })

export async function handle(request: Request): Promise<Response> {
  if (request.method === 'POST') {
    const { data } = NewNote.safeParse(await request.json().catch(() => undefined))
    if (!data) return refuse(400)
    notes.push({ id: notes.length + 1, ...data })
    return Response.json(notes.at(-1), { status: 201 })
  }
  const id = Number(new URL(request.url).pathname.split('/').at(-1))
  if (!Number.isInteger(id) || id < 1) return refuse(400)
  return id <= notes.length ? Response.json(notes[id - 1]) : refuse(404)
}
